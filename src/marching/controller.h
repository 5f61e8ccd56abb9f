/* The step controller of a steady run: from how each step went, it chooses the next one's CFL
 * number and phase. It never sees the flow. docs/scheme.md describes the phases. */
#ifndef KFDS_CONTROLLER_H
#define KFDS_CONTROLLER_H

#include <stdbool.h>

typedef enum {
    PHASE_APPROACH, /* steps are taken whole */
    PHASE_POLISH,   /* most steps are shortened until the residual falls */
    PHASE_FROZEN,   /* λ and the limiter come from a copy of the flow that trails it */
} Phase;

/* All that one iteration hands to the next, besides flows. */
typedef struct {
    double cfl;
    double change; /* root mean square of the last step, relative */
    double largest_change;
    double wall_change; /* of the last step, or 0 if the next is not to be compared with it */
    double wall_error;  /* the change that is still to come, going by the last two steps */
    double least_mass, most_mass; /* in the domain, since the residual last fell; 0 if not known */
    bool exact;                   /* the tangent has been seen to cost more than it saves */
    bool holds_lambda;            /* in the next products, since its derivative has stalled GMRES */
    bool is_linear; /* the last step was small, and did as its linear system foretold */
    int slow_steps; /* that were small and yet hardly lowered the residual */
    int rejections; /* in a row */
    double best_norm;
    int since_best;
    bool stalled, frozen;
    bool diffusive;    /* which preconditioner to use; see Newton */
    bool unstable_ilu; /* its second ILU step does harm, and is left out */
    bool finest_only;  /* its coarser levels do harm, as they can behind a strong shock */
    double pull;       /* the share of the way to the flow that the trailing copy moves in a step */
} Controller;

/* How a step went. */
typedef struct {
    double norm_before, norm_after; /* of the residual */
    double remainder;               /* of the linear system's right side */
    int products;
    bool unstable; /* the preconditioner was; see Newton */
    double largest_change, mean_change;
    double wall_change;
    double mass;     /* in the domain */
    double fraction; /* of the solved step that was taken */
} StepReport;

/* No cell changes by more than this in one step, which also keeps it physical. */
#define LARGEST_CHANGE 0.3

Controller controller_start(double cfl);

Phase controller_phase(const Controller *controller);

/* Whether the next step's products may come from the flux's tangent, which is cheaper. */
bool controller_trusts_tangent(const Controller *controller);

/* The share of the residual that the next solve should leave, if that comes cheaply. The run must
 * get down to `remaining` of it. */
double controller_linear_aim(const Controller *controller, double remaining);

/* Whether the next step is worth a second cycle of GMRES. It is not while steps are being limited.
 */
bool controller_allows_restart(const Controller *controller);

/* Whether the flow has stopped moving, as far as this tolerance asks. */
bool controller_has_settled(const Controller *controller, double tolerance);

/* In polish; and in any phase once, for large steps that go round in a circle. */
bool controller_wants_shorter(const Controller *controller, const StepReport *step);

/* Adapts to the step, and returns whether it is to be kept. */
bool controller_accepts(Controller *controller, const StepReport *step);

bool controller_has_given_up(const Controller *controller);

/* After a step that was kept. Returns true if the residual has stalled. */
bool controller_watch_progress(Controller *controller, const StepReport *step);

void controller_freeze(Controller *controller);

/* After the trailing copy has moved, which left this residual. */
void controller_slacken_pull(Controller *controller, const StepReport *step, double norm);

/* Whether a coarse grid, after so many iterations, has done what it can for the next. */
bool controller_coarse_grid_is_done(const Controller *controller, double largest_change,
                                    int iterations);

/* Before the first step from a solution on another grid. */
void controller_hasten(Controller *controller);

/* For the first step on the next finer grid. */
double controller_finer_cfl(const Controller *controller);

#endif
