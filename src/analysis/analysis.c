#include "analysis/analysis.h"

#include "analysis/amplification.h"
#include "analysis/fourier/fourier.h"
#include "analysis/taylor/taylor.h"

static const double DEFAULT_PPW_TOLERANCE = 1e-3;

static const struct analysis NOTHING_KNOWN = {
    .consistency = {.order = NAN, .order_dt = NAN, .order_dx = NAN, .order_without_sources = NAN},
    .stability = {.dt_limit = NAN,
                  .number_limit = NAN,
                  .largest_modulus = NAN,
                  .worst_wave = {NAN, NAN},
                  .most_negative = NAN},
    .dispersion = {.ppw = NAN, .grid_speed = NAN, .true_speed = NAN},
};

static void analyse_waves(struct arena *arena, struct arena *scratch, const struct study_case *c, bool curves,
                          struct analysis *analysis)
{
    struct fourier *f = fourier_open(arena, scratch, c, &analysis->stability.note);
    if (!f)
        return;
    fourier_stability(f, &analysis->stability);
    if (!f->limited)
        describe_amplification(arena, f->linear, &analysis->stability);
    fourier_dispersion(f, &analysis->dispersion);
    if (curves)
        fourier_curves(f, analysis);
}

void analyse(struct arena *arena, const struct study_case *c, const struct analysis_options *options,
             struct analysis *analysis)
{
    *analysis = NOTHING_KNOWN;
    analysis->dispersion.ppw_tolerance =
        options && options->ppw_tolerance > 0 ? options->ppw_tolerance : DEFAULT_PPW_TOLERANCE;
    struct arena *scratch = arena_child(arena);
    find_consistency(arena, c, &analysis->consistency);
    if (c->domain.steady) {
        analysis->stability.stable = ANSWER_YES;
        analysis->stability.evidence = EVIDENCE_EXACT;
        analysis->stability.growth = GROWTH_NONE;
        analysis->stability.summary = "a steady scheme takes no steps in which a wave could grow";
    } else {
        find_modified_equation(arena, c, &analysis->consistency);
        analyse_waves(arena, scratch, c, options && options->curves, analysis);
    }
    arena_destroy(scratch);
    ring_tidy_thread();
}
