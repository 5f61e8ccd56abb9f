#include "base/kernel.h"
#include "linear/vector_kernels.h"

enum {
    LINE_STEPS = CACHE_LINE / sizeof(int16_t)
};

/* The same line of the vector's next piece. The processor's own prefetching cannot follow so many
 * vectors at once. */
INLINE void fetch_next_piece(const int16_t *line)
{
    FETCH_AHEAD((const char *)line, sizeof(PackedPiece));
}

static void dots(const Column *piece, PackedPiece *const *others, int at, int count, double *out)
{
    const float *x = (const float *)piece;
    for (int n = 0; n < count; n++) {
        const int16_t *y = others[n][at].steps;
        float sums[LINE_STEPS] = {0};
        for (long line = 0; line < PIECE_NUMBERS; line += LINE_STEPS) {
            fetch_next_piece(y + line);
            INDEPENDENT
            for (long k = 0; k < LINE_STEPS; k++)
                sums[k] += x[line + k] * (float)y[line + k];
        }
#pragma GCC unroll 5
        for (long half = LINE_STEPS / 2; half > 0; half /= 2)
            for (long k = 0; k < half; k++)
                sums[k] += sums[half + k];
        out[n] = (double)sums[0] * others[n][at].step;
    }
}

static void add(Column *piece, PackedPiece *const *others, int at, int count, const float *factors)
{
    float *sum = (float *)piece;
    /* Backwards, because `dots` has just left the last ones in the cache. */
    for (int n = count - 1; n >= 0; n--) {
        const int16_t *other = others[n][at].steps;
        const float factor = factors[n] * others[n][at].step;
        for (long line = 0; line < PIECE_NUMBERS; line += LINE_STEPS) {
            fetch_next_piece(other + line);
            INDEPENDENT
            for (long k = line; k < line + LINE_STEPS; k++)
                sum[k] += factor * (float)other[k];
        }
    }
}

static double pack(Column *piece, PackedPiece *packed)
{
    float *x = (float *)piece;
    float largest = 1e-30F;
    float poison = 0; /* stays 0 unless a number is infinite or NaN */
    MAXIMISED(largest)
    for (long k = 0; k < PIECE_NUMBERS; k++)
        largest = fabsf(x[k]) > largest ? fabsf(x[k]) : largest;
    SUMMED(poison)
    for (long k = 0; k < PIECE_NUMBERS; k++)
        poison += 0 * x[k];
    const float step = largest / INT16_MAX;
    packed->step = step + poison;
    if (poison != 0)
        return NAN;
    const float per_step = 1 / step;
    float squares = 0;
    SUMMED(squares)
    for (long k = 0; k < PIECE_NUMBERS; k++) {
        const int steps = (int)(x[k] * per_step + copysignf(0.49F, x[k]));
        packed->steps[k] = (int16_t)steps;
        x[k] = step * (float)steps;
        squares += (float)steps * (float)steps;
    }
    return squares * square(step);
}

const VectorKernels EXPORTED(vector_kernels) = {dots, add, pack};
