#include "sequence.h"

#include "base/jobs.h"
#include "prolongation.h"
#include "start.h"

static GridLevel *level_at(Sequence *sequence, GridLevel *finest, int depth)
{
    return depth == 0 ? finest : &sequence->grids[depth].level;
}

/* Creates the level of a coarse grid, unless it has one. */
static bool create(Sequence *sequence, GridLevel *finest, int depth, Error *error)
{
    CoarseGrid *coarse = &sequence->grids[depth];
    GridLevel *level = &coarse->level;
    if (depth == 0 || level->domain.problem)
        return true;
    if (!grid_level_create(&coarse->grid, finest->domain.problem, true, finest->domain.team, level,
                           error))
        return false;
    const Terms terms = residual_terms(&level->domain, &level->flow);
    coarse->start_norm = sqrt(conserved_sum(residual_squares(&level->domain, &terms, NULL)));
    return true;
}

/* Does all that needs no coarser solution. */
static bool prepare(Sequence *sequence, GridLevel *finest, int depth, Error *error)
{
    return create(sequence, finest, depth, error) &&
           grid_level_prepare_steady(level_at(sequence, finest, depth), error);
}

bool sequence_start(Sequence *sequence, GridLevel *finest, Error *error)
{
    const Grid *grid = finest->domain.mesh.grid;
    while (sequence->depth + 1 < MOST_GRID_LEVELS && grid->cell_count >= 200) {
        CoarseGrid *coarse = &sequence->grids[sequence->depth + 1];
        Error refusal = {0};
        if (!grid_coarsen(grid, &coarse->grid, &coarse->parents, &refusal) ||
            coarse->grid.cell_count > grid->cell_count * 2 / 3)
            break;
        sequence->depth++;
        grid = &coarse->grid;
    }
    if (!create(sequence, finest, sequence->depth, error))
        return false;
    GridLevel *first = level_at(sequence, finest, sequence->depth);
    flow_guess_boundary_layers(&first->domain, &first->flow);
    return grid_level_begin_steady(first, finest->domain.problem->marching.cfl, error);
}

typedef enum {
    GRID_UNSOLVED,
    GRID_SOLVED,
    GRID_BROKE_DOWN,
} GridState;

static GridState step(Sequence *sequence)
{
    GridLevel *level = &sequence->grids[sequence->depth].level;
    const Steady *steady = level->steady;
    if (!steady_step(level->steady, &level->flow))
        return GRID_BROKE_DOWN;
    return controller_coarse_grid_is_done(&steady->controller, steady->last_step.largest,
                                          ++sequence->iterations)
               ? GRID_SOLVED
               : GRID_UNSOLVED;
}

/* A coarse grid that broke down hands on nothing, and the next starts afresh. */
static bool refine(Sequence *sequence, GridLevel *finest, GridState state, Error *error)
{
    const bool solved = state == GRID_SOLVED;
    CoarseGrid *coarse = &sequence->grids[sequence->depth];
    const Controller learnt = coarse->level.steady->controller;
    GridLevel *next = level_at(sequence, finest, sequence->depth - 1);
    if (!create(sequence, finest, sequence->depth - 1, error))
        return false;
    team_muster(next->domain.team, next->domain.mesh.cell_count);
    if (solved)
        prolong_flow(&coarse->level, coarse->parents, next);
    grid_level_free(&coarse->level);
    grid_free(&coarse->grid);
    sequence->depth--;
    sequence->iterations = 0;
    const double cfl =
        solved ? controller_finer_cfl(&learnt) : finest->domain.problem->marching.cfl;
    if (!grid_level_begin_steady(next, cfl, error))
        return false;
    next->steady->controller.diffusive = learnt.diffusive;
    next->steady->controller.unstable_ilu = learnt.unstable_ilu;
    return true;
}

enum {
    PREPARED_AHEAD = 2 /* of the finest grids, which have 15/16 of all cells */
};

static bool step_until_prepared(Sequence *sequence, GridLevel *finest, const atomic_int *unprepared,
                                GridState *state, Error *error)
{
    while (*unprepared > 0) {
        *state = step(sequence);
        if (*state == GRID_UNSOLVED)
            continue;
        if (sequence->depth == PREPARED_AHEAD)
            return true;
        if (!refine(sequence, finest, *state, error))
            return false;
        *state = GRID_UNSOLVED;
    }
    return true;
}

/* Preparing a grid is work for one thread, and so is solving the smallest. So they overlap. */
static bool step_and_prepare(Sequence *sequence, GridLevel *finest, GridState *state, Error *error)
{
    enum {
        JOBS = PREPARED_AHEAD + 1
    };
    Team *team = finest->domain.team;
    atomic_int unprepared = PREPARED_AHEAD;
    bool done[JOBS];
    Error failures[JOBS];
    /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): the pragma reads it */
    const int threads = team_split_up(team, finest->domain.mesh.cell_count);
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (int job = 0; job < JOBS; job++) {
        if (job == 0) {
            done[job] = step_until_prepared(sequence, finest, &unprepared, state, &failures[job]);
        } else {
            done[job] = prepare(sequence, finest, job - 1, &failures[job]);
            unprepared--;
        }
    }
    team_reunite(team);
    return all_succeeded(done, failures, JOBS, error);
}

static bool can_prepare_ahead(const Sequence *sequence, const GridLevel *finest)
{
    return !finest->prepared && sequence->depth >= PREPARED_AHEAD &&
           !finest->domain.team->cramped && domain_threads(&finest->domain) > 1;
}

bool sequence_advance(Sequence *sequence, GridLevel *finest, Error *error)
{
    GridState state = GRID_UNSOLVED;
    if (!can_prepare_ahead(sequence, finest))
        state = step(sequence);
    else if (!step_and_prepare(sequence, finest, &state, error))
        return false;
    return state == GRID_UNSOLVED || refine(sequence, finest, state, error);
}

void sequence_free(Sequence *sequence)
{
    for (CoarseGrid *coarse = sequence->grids; coarse < sequence->grids + MOST_GRID_LEVELS;
         coarse++) {
        grid_level_free(&coarse->level);
        grid_free(&coarse->grid);
    }
}
