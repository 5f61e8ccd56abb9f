/* Loops over face bundles. */
#include "residual/tangent.h"
#include "base/kernel.h"
#include "residual/tangent_kernels.h"

static void record(const FaceRun *run, DiffusionField diffusion, FaceBundle *bundles)
{
    const Faces faces = run->faces;
    for (long at = 0; at < run->count; at += LANES) {
        FaceBundle *bundle = &bundles[at / LANES];
        const long first = run->first + at;
        INDEPENDENT
        for (int lane = 0; lane < LANES; lane++) {
            bundle->lambda[0][lane] = (float)diffusion.lambda.mass[at + lane];
            bundle->lambda[1][lane] = (float)diffusion.lambda.momentum_u[at + lane];
            bundle->lambda[2][lane] = (float)diffusion.lambda.momentum_v[at + lane];
            bundle->lambda[3][lane] = (float)diffusion.lambda.energy[at + lane];
            bundle->acoustic[lane] = (float)diffusion.acoustic[at + lane];
        }
        if (!faces.across_x)
            continue;
        INDEPENDENT
        for (int lane = 0; lane < LANES; lane++)
            bundle->closeness[lane] = (float)vector_dot(
                gradient_weights(&faces, first + lane).across, face_normal(&faces, first + lane));
    }
}

typedef struct {
    FloatState far_left, left, right, far_right;
} FloatStencil;

INLINE FloatStencil in_face_frame(FloatStencil cells, Vector normal)
{
    const float nx = (float)normal.x;
    const float ny = (float)normal.y;
    return (FloatStencil){
        float_to_face_frame(cells.far_left, nx, ny), float_to_face_frame(cells.left, nx, ny),
        float_to_face_frame(cells.right, nx, ny), float_to_face_frame(cells.far_right, nx, ny)};
}

/* Sets the rates of one side of a face, and returns its state. */
INLINE FloatState linearise_side(FloatState behind, FloatState cell, FloatState across, float sound,
                                 float per_root_smoothness, int32_t rates[EQUATIONS][LANES],
                                 int lane)
{
    const FloatState a = float_step(across, -1, cell);
    const FloatState b = float_step(cell, -1, behind);
    const float per_speed = per_root_smoothness / sound;
    const SlopeRates each[EQUATIONS] = {
        albada_rates(a.density, b.density, per_root_smoothness / cell.density),
        albada_rates(a.u, b.u, per_speed), albada_rates(a.v, b.v, per_speed),
        albada_rates(a.pressure, b.pressure, per_root_smoothness / cell.pressure)};
    for (int k = 0; k < EQUATIONS; k++)
        rates[k][lane] = pack_rates(each[k]);
    return float_step(cell, 0.5F,
                      (FloatState){each[0].slope, each[1].slope, each[2].slope, each[3].slope});
}

INLINE float float_square(float value)
{
    return value * value;
}

/* Above 1 where λ would follow a sound wave between the `cells`, where the two `sides` differ in
 * what the flow carries along, or where slopes are flattened. `jump` is the relative size that
 * counts. */
INLINE float roughness(float gamma, float jump, FloatState mean, FloatState cells, FloatState sides,
                       float flattening)
{
    const float per_stiffness = 1 / (gamma * mean.pressure);
    const float squares =
        float_square(cells.pressure * per_stiffness) + float_square(sides.density / mean.density) +
        mean.density * per_stiffness * (float_square(cells.u) + float_square(sides.v));
    return squares * (1 / float_square(jump)) + 50 * flattening;
}

static void linearise(const FaceRun *of, const double *flattening, FaceBundle *bundles, bool *rough)
{
    const FaceRun run = *of;
    const float gamma = (float)run.gas.gamma;
    const float per_root = (float)(1 / sqrt(run.smoothness));
    const float rough_jump = (float)(2 * run.sensor.tuning.calm * run.sound_share);
    for (long at = 0; at < run.count; at += LANES) {
        FaceBundle *bundle = &bundles[at / LANES];
        int rough_faces = 0;
        INDEPENDENT
        for (int lane = 0; lane < LANES; lane++) { /* vectorised: rates */
            const long face = run.first + at + lane;
            const FloatStencil cells =
                in_face_frame((FloatStencil){float_state(flow_at(&run.flow, face - 2 * run.step)),
                                             float_state(flow_at(&run.flow, face - run.step)),
                                             float_state(flow_at(&run.flow, face)),
                                             float_state(flow_at(&run.flow, face + run.step))},
                              face_normal(&run.faces, face));
            const FloatState left = linearise_side(cells.far_left, cells.left, cells.right,
                                                   (float)run.flow.sound[face - run.step], per_root,
                                                   bundle->left, lane);
            const FloatState right =
                linearise_side(cells.far_right, cells.right, cells.left,
                               (float)run.flow.sound[face], per_root, bundle->right, lane);
            const FloatState jump = float_step(right, -1, left);
            const FloatState mean = float_step(left, 0.5F, jump);
            bundle_set_state(&bundle->mean, lane, mean);
            const bool smooth =
                roughness(gamma, rough_jump, mean, float_step(cells.right, -1, cells.left), jump,
                          (float)flattening[at + lane]) <= 1;
            rough_faces += !smooth & ((float)run.faces.area[face] > 0);
        }
        rough[at / LANES] = rough_faces > 0;
    }
}

INLINE FloatState change_at(const ChangeField *change, long at)
{
    return (FloatState){change->density[at], change->u[at], change->v[at], change->pressure[at]};
}

INLINE FloatState change_on_side(const int32_t rates[EQUATIONS][LANES], int lane, FloatState behind,
                                 FloatState cell, FloatState across)
{
    return (FloatState){
        side_change(rates[0][lane], behind.density, cell.density, across.density),
        side_change(rates[1][lane], behind.u, cell.u, across.u),
        side_change(rates[2][lane], behind.v, cell.v, across.v),
        side_change(rates[3][lane], behind.pressure, cell.pressure, across.pressure)};
}

/* The weights are for the viscous flux. It comes next, and has too little arithmetic to hide its
 * own waits on memory. */
INLINE void fetch_ahead(const FaceBundle *bundle, const Faces *faces, long first)
{
    enum {
        BUNDLES_AHEAD = 3
    };
    for (size_t line = 0; line < sizeof *bundle; line += CACHE_LINE)
        FETCH_AHEAD((const char *)bundle, BUNDLES_AHEAD * sizeof *bundle + line);
    const double *arrays[] = {faces->normal_x, faces->normal_y, faces->area,   faces->across_x,
                              faces->across_y, faces->along_x,  faces->along_y};
    for (size_t n = 0; n < sizeof arrays / sizeof *arrays; n++)
        if (arrays[n])
            FETCH_AHEAD(arrays[n], first + (long)BUNDLES_AHEAD * LANES);
}

static void flux_change(const FaceRun *run, const FaceBundle *bundles, ChangeField change,
                        ConservedField flux)
{
    const float gamma = (float)run->gas.gamma;
    const float sound_share = (float)run->sound_share;
    const long step = run->step;
    const Faces faces = run->faces;
    for (long at = 0; at < run->count; at += LANES) {
        const FaceBundle *bundle = &bundles[at / LANES];
        const long first = run->first + at;
        fetch_ahead(bundle, &faces, first);
        INDEPENDENT
        for (int lane = 0; lane < LANES; lane++) { /* vectorised: tangent */
            const long face = first + lane;
            const FloatStencil cells = in_face_frame(
                (FloatStencil){change_at(&change, face - 2 * step), change_at(&change, face - step),
                               change_at(&change, face), change_at(&change, face + step)},
                face_normal(&faces, face));
            const FloatState left =
                change_on_side(bundle->left, lane, cells.far_left, cells.left, cells.right);
            const FloatState right =
                change_on_side(bundle->right, lane, cells.far_right, cells.right, cells.left);
            const FloatState jump = float_step(right, -1, left);
            const FloatState w = bundle_state(&bundle->mean, lane);
            const FloatFlux lambda = {bundle->lambda[0][lane], bundle->lambda[1][lane],
                                      bundle->lambda[2][lane], bundle->lambda[3][lane]};
            const FloatFlux per_area =
                with_sound_waves(kfds_tangent(gamma, w, float_step(left, 0.5F, jump), jump, lambda),
                                 gamma, w, jump, bundle->acoustic[lane], sound_share);
            const float area = (float)faces.area[face];
            const float x = area * (float)faces.normal_x[face];
            const float y = area * (float)faces.normal_y[face];
            conserved_set(&flux, at + lane,
                          (Conserved){area * per_area.mass,
                                      x * per_area.momentum_u - y * per_area.momentum_v,
                                      y * per_area.momentum_u + x * per_area.momentum_v,
                                      area * per_area.energy});
        }
    }
}

static void subtract(const Flow *from, const Flow *to, long first, long count, ChangeField change)
{
    const Flow before = *from;
    const Flow after = *to;
    INDEPENDENT
    for (long at = first; at < first + count; at++)
        change_set(&change, at, &before, &after);
}

const TangentKernels EXPORTED(tangent_kernels) = {record, linearise, flux_change, subtract};
