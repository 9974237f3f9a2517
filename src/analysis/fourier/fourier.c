#include "analysis/fourier/fourier.h"

#include "analysis/step_number.h"

/* States at which a coefficient is singular, as 1/x is at the origin, are passed over. */
static void add_freezings(struct arena *arena, const struct fourier *f, struct waves *waves,
                          enum texture texture)
{
    for (size_t i = 0; i < f->extremes.count; i++) {
        struct frozen *frozen = freeze(arena, f->linear, &f->extremes.states[i], texture);
        bool wanted = frozen_set_grid(frozen, f->grid);
        for (size_t k = 0; wanted && k < waves->count; k++)
            wanted = !frozen_same(frozen, waves->freezings[k]);
        if (wanted)
            *PUSH(arena, waves->freezings, waves->count) = frozen;
    }
}

struct fourier *fourier_open(struct arena *results, struct arena *scratch, const struct study_case *c,
                             const char **reason)
{
    struct step *step = step_open(scratch, c);
    if (!step) {
        *reason = arena_printf(results, "the fields and levels make more than %d roots", MAX_ROOTS);
        return NULL;
    }
    struct fourier *f = NEW(scratch, struct fourier, 1);
    *f =
        (struct fourier){.results = results, .c = c, .grid = finest_grid(c), .waves = {.c = c, .step = step}};
    f->rates = rates_open(scratch, &c->equation);
    if (rates_need_slopes(scratch, f->rates)) {
        *reason = "the equation is nonlinear in its derivatives, so it cannot be frozen at a constant state";
        return NULL;
    }
    f->extremes = extremes_find(scratch, c, f->grid, f->rates);
    rates_freeze(f->rates, &f->extremes.states[0]);
    f->unit =
        f->extremes.fastest.order ? step_unit(f->extremes.fastest, f->grid->spacing[VAR_X]) : f->grid->dt;
    f->linear = linearise(scratch, c);
    f->limited = has_limiter(scratch, f->linear, &f->extremes.states[0]);
    f->rough = f->waves;
    add_freezings(scratch, f, &f->rough, f->limited ? TEXTURE_ZIGZAG : TEXTURE_FLAT);
    if (f->limited) {
        add_freezings(scratch, f, &f->waves, TEXTURE_RAMP);
        add_freezings(scratch, f, &f->waves, TEXTURE_ZIGZAG);
    } else {
        f->waves = f->rough;
    }
    if (f->rough.count == 0) {
        *reason = "the scheme's frozen coefficients are not finite";
        return NULL;
    }
    return f;
}
