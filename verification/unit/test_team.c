#include "unit.h"

#include "base/team.h"

#include <omp.h>
#include <stdlib.h>

static int pretended_free_cores;

static int count_pretended_cores(int ours)
{
    (void)ours;
    return pretended_free_cores;
}

static Team team_of_eight(void)
{
    pretended_free_cores = 8;
    return (Team){.ceiling = 8,
                  .size = 8,
                  .adaptive = true,
                  .patience = 100,
                  .count_free_cores = count_pretended_cores,
                  .free_cores = {8}};
}

static int threads_after_counting(Team *team, int free_cores)
{
    pretended_free_cores = free_cores;
    team->count_at = 0;
    team_record(team, 8, 1, 7);
    return team_threads(team, 1000000);
}

TEST(a_team_leaves_cores_to_other_programs_unless_they_only_woke_for_a_moment)
{
    Team team = team_of_eight();
    CHECK(threads_after_counting(&team, 5) == 8);
    CHECK(threads_after_counting(&team, 5) == 5);
    CHECK(threads_after_counting(&team, 64) == 8);
}

TEST(a_team_shrinks_when_it_gains_nothing_and_later_tries_again)
{
    Team team = team_of_eight();
    CHECK(team_threads(&team, 100) == 1 && team_threads(&team, 1000000) == 8);
    team_record(&team, 8, 1, 7);
    CHECK(team.size == 8);
    team_record(&team, 8, 1, 1);
    team_record(&team, 4, 1, 3.8);
    CHECK(team.size == 4);
    team.retry_at = omp_get_wtime() - 1;
    team_record(&team, 4, 1, 3.8);
    CHECK(team.size == 8);
}

TEST(a_number_that_the_user_gives_is_kept_where_there_is_work_for_it)
{
    const int before = omp_get_max_threads();
    const int asked = omp_get_num_procs() + 3;
    unsetenv("OMP_DYNAMIC");
    team_request(asked);
    Team team = team_start();
    omp_set_num_threads(before);
    unsetenv("OMP_NUM_THREADS");
    team_record(&team, asked, 1, 1);
    CHECK(team_threads(&team, 10000000) == asked);
    CHECK(team_threads(&team, 100) == 1);
}

TEST(a_team_grows_into_an_allowance_only_while_cores_are_free)
{
    const int cores = omp_get_num_procs();
    Allowance allowance = {.threads = 1, .most = cores};
    Team team = team_of_eight();
    team.allowance = &allowance;
    team.size = team.ceiling = team.least = team.started = team.free_cores[0] = 1;
    team.adaptive = false;
    allowance.threads = cores;
    CHECK(team_threads(&team, 100000000) == 1);
    pretended_free_cores = 1;
    team_muster(&team, 100000000);
    CHECK(team_threads(&team, 100000000) == 1 && team.started == 1);
    pretended_free_cores = cores;
    team_record(&team, 1, 1e-3, 1e-3);
    team_muster(&team, 100000000);
    CHECK(team_threads(&team, 100000000) == cores && team.started == cores);
}
