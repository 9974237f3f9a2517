/* Memory runs out at points all through a study. Each time that is reported, nothing passes, and (as the
 * sanitizers see) nothing leaks. */
#include "base/buffer.h"
#include "input/load.h"
#include "report/report.h"
#include "study/study.h"
#include "tap.h"

static const char *const cases[] = {
    "equation: heat\ndomain: {x: [0, 1], t: [0, 0.1]}\nboundary: u = 0\ninitial: x*(1 - x)\nexact: "
    "fourier-series\n"
    "scheme: btcs\nrefine: {cells: [8, 16, 32], steps: cells}\nexpect: {order: 3}\n",
    "equation: u_xx + x*u_yy + u_yy = f\nparameters: {f: manufactured}\ndomain: {x: [0, 1], y: [0, "
    "1]}\nexact: exp(x*y)\n"
    "scheme: (u[i+1,j] - 2*u[i,j] + u[i-1,j])/dx^2 + (1 + x)*(u[i,j+1] - 2*u[i,j] + u[i,j-1])/dy^2 = f\n"
    "refine: {cells: [4, 8, 16]}\nexpect: {order: 3}\n",
};

struct job {
    struct arena *arena;
    const char *yaml;
    struct error error;
    bool passed;
};

static bool study(void *context)
{
    struct job *job = context;
    struct case_list list;
    if (!load_text(job->arena, "case.yaml", job->yaml, strlen(job->yaml), NULL, &list, &job->error))
        return false;
    struct case_result result;
    study_run(job->arena, list.items[0], &(struct study_options){.budget = DEFAULT_BUDGET, .jobs = 1},
              &result);
    job->passed = result.ok;
    if (result.error) {
        job->error = *result.error;
        return false;
    }
    struct buffer out = buffer_in(job->arena);
    report_write(&out, &(struct suite_result){.cases = &result, .count = 1}, FORMAT_TAP, false);
    return true;
}

int main(void)
{
    for (size_t i = 0; i < COUNT(cases); i++) {
        int failures = 0, reported = 0;
        bool finished = false;
        for (long allowed = 0; !finished && failures == reported; allowed += 1 + allowed / 6) {
            struct job job = {.arena = arena_create(), .yaml = cases[i]};
            arena_fail_after(job.arena, allowed);
            finished = arena_try(job.arena, study, &job, &job.error);
            failures += !finished;
            reported += !finished && job.error.status == STATUS_NO_MEMORY && !job.passed;
            arena_destroy(job.arena);
        }
        ok(finished && failures > 20, "case %zu: each of %d failed allocations is reported", i + 1, failures);
    }
    return tap_done();
}
