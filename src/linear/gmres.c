#include "gmres.h"

#include <string.h>

/* Sums run over fixed pieces and then add those in order, whatever the number of threads. The last
 * piece is filled up with zeros. */
static int piece_count(const Gmres *gmres)
{
    return (gmres->length + PIECE - 1) / PIECE;
}

static Column *piece_of(Column *vector, int piece)
{
    return vector + (size_t)piece * PIECE;
}

bool gmres_create(const Domain *domain, Pool *pool, Gmres *gmres)
{
    const int cells = domain->mesh.cell_count;
    gmres->domain = domain;
    gmres->length = cells + (problem_is_turbulent(domain->problem) ? (cells + 3) / 4 : 0);
    const size_t pieces = (size_t)piece_count(gmres);
    gmres->piece_sums = pool_array(pool, pieces, sizeof *gmres->piece_sums);
    gmres->work = POOL_ARRAY(pool, Column, pieces * PIECE);
    for (int n = 0; n <= GMRES_MOST; n++)
        gmres->basis[n].pieces = POOL_ARRAY(pool, PackedPiece, pieces);
    gmres->correction.pieces = POOL_ARRAY(pool, PackedPiece, pieces);
    return !pool->exhausted;
}

static void add_pieces(const Gmres *gmres, int count, double *sums)
{
    memset(sums, 0, (size_t)count * sizeof *sums);
    for (int piece = 0; piece < piece_count(gmres); piece++)
        for (int n = 0; n < count; n++)
            sums[n] += gmres->piece_sums[piece][n];
}

/* Σ factor * vector */
typedef struct {
    PackedPiece *vectors[GMRES_MOST + 1];
    float factors[GMRES_MOST + 1];
    int count;
} Combination;

static void include(Combination *sum, PackedVector vector, double amount)
{
    sum->vectors[sum->count] = vector.pieces;
    sum->factors[sum->count++] = (float)(amount / vector.length);
}

/* Puts the sum in `vector`, or adds it if `keep`. Packs the outcome too, unless `packed` is NULL.
 */
static void combine(const Gmres *gmres, const Combination *sum, Column *vector, bool keep,
                    PackedVector *packed)
{
    const VectorKernels *kernels = vector_kernels(gmres->domain->instructions);
    Share *shares = gmres->domain->shares;
#pragma omp parallel num_threads(domain_threads(gmres->domain))
    for (int at = share_first(shares, piece_count(gmres)); at != NO_ITEM; at = share_take(shares)) {
        Column *piece = piece_of(vector, at);
        if (!keep)
            memset(piece, 0, PIECE * sizeof *piece);
        kernels->add(piece, sum->vectors, at, sum->count, sum->factors);
        if (packed)
            gmres->piece_sums[at][0] = kernels->pack(piece, &packed->pieces[at]);
    }
    if (packed) {
        add_pieces(gmres, 1, &packed->length);
        packed->length = sqrt(packed->length);
    }
}

static void begin_cycle(Gmres *gmres)
{
    gmres->size = 0;
    combine(gmres, &(Combination){0}, gmres->work, true, gmres->basis);
    gmres->rotated_side[0] = gmres->basis[0].length;
}

void gmres_start(Gmres *gmres)
{
    gmres->products = 0;
    gmres->restarted = false;
    memset(gmres->work + gmres->length, 0,
           (size_t)(piece_count(gmres) * PIECE - gmres->length) * sizeof *gmres->work);
    begin_cycle(gmres);
    gmres->first_length = gmres->basis[0].length;
}

static void rotate(Vector rotation, double *pair)
{
    const Vector old = {pair[0], pair[1]};
    pair[0] = vector_dot(rotation, old);
    pair[1] = vector_cross(rotation, old);
}

/* Classical Gram-Schmidt: two passes over memory, and accurate enough for a loose tolerance. */
static void orthogonalise(Gmres *gmres, int count, double *column)
{
    PackedPiece *vectors[GMRES_MOST];
    for (int n = 0; n < count; n++)
        vectors[n] = gmres->basis[n].pieces;
    Share *shares = gmres->domain->shares;
#pragma omp parallel num_threads(domain_threads(gmres->domain))
    for (int at = share_first(shares, piece_count(gmres)); at != NO_ITEM; at = share_take(shares))
        vector_kernels(gmres->domain->instructions)
            ->dots(piece_of(gmres->work, at), vectors, at, count, gmres->piece_sums[at]);
    add_pieces(gmres, count, column);
    Combination along = {0};
    for (int n = 0; n < count; n++) {
        column[n] /= gmres->basis[n].length;
        include(&along, gmres->basis[n], -column[n]);
    }
    combine(gmres, &along, gmres->work, true, &gmres->basis[count]);
    column[count] = gmres->basis[count].length;
}

void gmres_extend(Gmres *gmres)
{
    const int last = gmres->size++;
    double *column = gmres->triangle[last];
    gmres->products++;
    orthogonalise(gmres, last + 1, column);
    for (int n = 0; n < last; n++)
        rotate(gmres->rotations[n], column + n);
    const Vector corner = {column[last], column[last + 1]};
    gmres->rotations[last] = vector_scale(1 / vector_length(corner), corner);
    rotate(gmres->rotations[last], column + last);
    gmres->rotated_side[last + 1] = 0;
    rotate(gmres->rotations[last], gmres->rotated_side + last);
}

double gmres_remainder(const Gmres *gmres)
{
    return gmres->first_length == 0 ? 0
                                    : fabs(gmres->rotated_side[gmres->size]) / gmres->first_length;
}

/* What the matrix multiplies in a cycle's n-th product. The second ends with the first's
 * correction. */
static const PackedVector *searched(const Gmres *gmres, int n)
{
    return gmres->restarted && n == GMRES_MOST - 1 ? &gmres->correction : &gmres->basis[n];
}

static Combination best_correction(const Gmres *gmres)
{
    double amounts[GMRES_MOST];
    Combination sum = {0};
    for (int row = gmres->size - 1; row >= 0; row--) {
        double rest = gmres->rotated_side[row];
        for (int n = row + 1; n < gmres->size; n++)
            rest -= gmres->triangle[n][row] * amounts[n];
        amounts[row] = rest / gmres->triangle[row][row];
        include(&sum, *searched(gmres, row), amounts[row]);
    }
    return sum;
}

/* What remains of the right side is the last entry of the rotated side, rotated back. */
static void restart(Gmres *gmres)
{
    const Combination correction = best_correction(gmres);
    combine(gmres, &correction, gmres->work, false, &gmres->correction);

    double amounts[GMRES_MOST + 1] = {[GMRES_MOST] = gmres->rotated_side[GMRES_MOST]};
    for (int n = GMRES_MOST - 1; n >= 0; n--)
        rotate((Vector){gmres->rotations[n].x, -gmres->rotations[n].y}, amounts + n);
    Combination remainder = {0};
    for (int n = 0; n <= GMRES_MOST; n++)
        include(&remainder, gmres->basis[n], amounts[n]);
    combine(gmres, &remainder, gmres->work, false, NULL);
    begin_cycle(gmres);
    gmres->restarted = true;
}

bool gmres_goes_on(Gmres *gmres, double tolerance, bool may_restart)
{
    const double least_gain = 0.9;
    if (!(gmres_remainder(gmres) > tolerance))
        return false;
    if (gmres->size == GMRES_MOST) {
        if (gmres->restarted || !may_restart ||
            fabs(gmres->rotated_side[GMRES_MOST]) > least_gain * gmres->basis[0].length)
            return false;
        restart(gmres);
    }
    const PackedVector *next = searched(gmres, gmres->size);
    gmres->scale = 1 / next->length;
    if (next != &gmres->basis[gmres->size]) { /* or else `work` holds it already */
        const Combination alone = {{next->pieces}, {1}, 1};
        combine(gmres, &alone, gmres->work, false, NULL);
    }
    return true;
}

void gmres_finish(Gmres *gmres)
{
    Combination correction = best_correction(gmres);
    if (gmres->restarted)
        include(&correction, gmres->correction, gmres->correction.length);
    combine(gmres, &correction, gmres->work, false, NULL);
}
