#include "bed.h"
#include "unit.h"

static const BoundaryType duct[SIDE_COUNT] = {BOUNDARY_INFLOW_TOTAL, BOUNDARY_OUTFLOW_PRESSURE,
                                              BOUNDARY_WALL, BOUNDARY_SLIP_WALL};

static Newton *set_up(Bed *bed)
{
    sample_grid(CUT_IN_PIECES, &bed->grid);
    bed_create(bed, duct);
    return bed_begin_steady(bed);
}

/* Solves diagonal * x = diagonal * exact, and returns the largest error. */
static double solve_diagonal(Gmres *gmres, const Column *diagonal, double tolerance)
{
    Column exact[SAMPLE_CELLS];
    for (int cell = 0; cell < SAMPLE_CELLS; cell++) {
        const Primitive w = random_state();
        exact[cell] = column_of(w.density, w.u, w.v, w.pressure);
        gmres->work[cell] = diagonal[cell] * exact[cell];
    }
    for (gmres_start(gmres); gmres_goes_on(gmres, tolerance, true); gmres_extend(gmres))
        for (int cell = 0; cell < SAMPLE_CELLS; cell++)
            gmres->work[cell] *= diagonal[cell] * (float)gmres->scale;
    gmres_finish(gmres);
    double largest_error = 0;
    double largest = 0;
    for (int k = 0; k < 4 * SAMPLE_CELLS; k++) {
        largest_error =
            larger(largest_error, fabsf(gmres->work[k / 4][k % 4] - exact[k / 4][k % 4]));
        largest = larger(largest, fabsf(exact[k / 4][k % 4]));
    }
    return largest_error / largest;
}

TEST(gmres_needs_one_step_for_each_distinct_eigenvalue)
{
    Bed bed;
    Gmres *gmres = &set_up(&bed)->gmres;
    Column diagonal[SAMPLE_CELLS];
    for (int cell = 0; cell < SAMPLE_CELLS; cell++)
        diagonal[cell] = (Column){1, 2, -1.5F, 2};
    /* The basis has 16 bits, so each of its vectors is good to 1.5e-5. */
    CHECK_NEAR(solve_diagonal(gmres, diagonal, 1e-3), 0, 2e-4);
    CHECK(gmres->products == 3);
    bed_free(&bed);
}

TEST(gmres_goes_on_when_its_vectors_run_out)
{
    Bed bed;
    Gmres *gmres = &set_up(&bed)->gmres;
    Column diagonal[SAMPLE_CELLS];
    /* With eigenvalues from 1 to 100, n products leave at most 2 (9/11)ⁿ of the right side. */
    for (int k = 0; k < 4 * SAMPLE_CELLS; k++)
        diagonal[k / 4][k % 4] = 1 + 99.0F * (float)k / (4 * SAMPLE_CELLS);
    CHECK_NEAR(solve_diagonal(gmres, diagonal, 1e-6), 0, 5e-3);
    CHECK(gmres->restarted);
    CHECK(gmres_remainder(gmres) <= 1e-6);
    bed_free(&bed);
}

TEST(every_inner_face_is_one_link_from_an_earlier_cell_to_a_later)
{
    Bed bed;
    const Multigrid *multigrid = &set_up(&bed)->preconditioner.multigrid;
    CHECK(multigrid->levels[0].ordering.link_count == 2 * SAMPLE_CELLS - SAMPLE_NI - SAMPLE_NJ);
    REQUIRE(multigrid->count > 1);
    for (const MultigridLevel *level = multigrid->levels;
         level < multigrid->levels + multigrid->count; level++) {
        const Ordering *order = &level->ordering;
        for (int place = 0; place < order->cell_count; place++)
            for (int link = order->later.first[place]; link < order->later.first[place + 1];
                 link++) {
                CHECK(order->later.entry[link] > place);
                CHECK(order->earlier.entry[order->slot_of_link[link]] == place);
            }
    }
    bed_free(&bed);
}

TEST(the_preconditioner_is_exact_for_a_very_short_step)
{
    /* Then the matrix is volume / Δt times ∂U/∂W, which ILU inverts, so one product is enough. */
    Bed bed;
    Newton *newton = set_up(&bed);
    Terms terms = residual_terms(&bed.level.domain, &bed.level.flow);
    newton_solve(newton, &terms, 1e-4);
    CHECK(newton->gmres.products == 1);
    CHECK_NEAR(gmres_remainder(&newton->gmres), 0, 1e-3);
    bed_free(&bed);
}

TEST(a_step_within_tiles_changes_nothing_where_ilu_is_exact)
{
    /* Along one row ILU drops no fill-in, so its result does not depend on its guess. */
    enum {
        CELLS = 4 * TILE_SIDE
    };
    Bed bed;
    bed_make_rectangle(CELLS, 1, &bed.grid);
    bed_create(&bed, duct);
    Newton *newton = bed_begin_steady(&bed);
    const Terms terms = residual_terms(&bed.level.domain, &bed.level.flow);
    newton_solve(newton, &terms, 100);
    Column values[CELLS];
    Column once[CELLS];
    Column twice[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        const Primitive w = random_state();
        values[cell] = column_of(w.density, w.u, w.v, w.pressure);
    }
    const RightSide side = {values, newton->weight, .scale = {1, 1, 1, 1}};
    const Column squares =
        preconditioner_solve(&newton->preconditioner, &side, (CycleShape){.once = true}, once)
            .solution;
    preconditioner_solve(&newton->preconditioner, &side, (CycleShape){0}, twice);
    for (int k = 0; k < 4 * CELLS; k++)
        CHECK_NEAR(twice[k / 4][k % 4], once[k / 4][k % 4], 1e-4 * sqrtf(squares[k % 4]));
    bed_free(&bed);
}
