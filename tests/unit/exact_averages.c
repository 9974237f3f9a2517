/* Formulas on boxes, and cell averages against integrals in closed form. */
#include "solutions.h"

static struct opened averaged(const char *domain, const char *formula)
{
    return solution(arena_printf(arena, "equation: heat\ngrid: averages\ndomain: {%s, t: [0, 1]}\nexact: %s",
                                 domain, formula));
}

static double cell(const char *formula, long i)
{
    struct opened o = averaged("x: [0, 1]", formula);
    double mean;
    exact_on_box(o.exact, 0, 1, o.grid, (struct box){{i}, {1, 1, 1}}, &mean);
    return mean;
}

static double domain_mean(const char *domain, const char *formula)
{
    struct opened o = averaged(domain, formula);
    size_t count = grid_size(o.grid);
    double *means = NEW(arena, double, count), sum = 0;
    exact_on_box(o.exact, 0, 0, o.grid, box_of_grid(o.grid), means);
    for (size_t i = 0; i < count; i++)
        sum += means[i];
    return sum / (double)count;
}

static void test_points(void)
{
    struct opened o =
        solution("equation: heat\ndomain: {x: [0, 1], y: [0, 2], t: [0, 1]}\nexact: x + 10*y + 100*t");
    enum { WIDTH = 600 };
    double values[2 * WIDTH];
    exact_on_box(o.exact, 0, 0.5, o.grid, (struct box){{-2, 3}, {WIDTH, 2, 1}}, values);
    near(values[0], -0.2 + 6 + 50, 1e-13, "a box may begin outside the grid");
    near(values[2 * WIDTH - 1], 59.7 + 8 + 50, 1e-13, "x runs fastest, along a row of any length");
    near(field_at(&o, 0, 0.25, 0.5, 2), 205.25, 0, "scattered points");
}

static void test_line(void)
{
    near(cell("exp(x + t)", 3), 10 * (exp(1.4) - exp(1.3)), 2e-14, "a smooth average");
    near(cell("sin(200*x)", 0), (1 - cos(20)) / 20, 1e-14, "three waves in a cell");
    near(cell("if(x < 0.3141, 1, 0)", 3), 0.141, 1e-13, "a jump inside a cell");
    near(cell("if(x < 0.3 + 1e-9, 1, 0)", 3), 1e-8, 1e-13, "a jump right next to a face");
    near(cell("if(x <= 0.3, 1, 0)", 3), 0, 0, "a jump on a face leaves the cell exact");
    near(cell("abs(x - 0.32)", 3), 0.034, 1e-14, "a kink");
    near(cell("sqrt(x)", 0), 2 * sqrt(0.1) / 3, 1e-13, "an infinite slope at a face");
    near(cell("x^2", -1), 0.01 / 3, 1e-16, "a ghost cell");
    ok(isnan(cell("sqrt(x - 0.35)", 3)), "a cell that is partly undefined is NaN");
}

static void test_plane_and_space(void)
{
    const char *square = "x: [0, 1], y: [0, 1]";
    near(domain_mean(square, "exp(x)*cos(y)"), (M_E - 1) * sin(1), 1e-14, "smooth in 2-D");
    near(domain_mean(square, "if(x < 0.33, 1, 0)*if(y < 0.71, 1, 0)"), 0.33 * 0.71, 1e-9,
         "a rectangle's area");
    near(domain_mean(square, "if(x^2 + y^2 < 0.0625, 1, 0)"), M_PI / 64, 1e-9, "a quarter circle's area");
    near(domain_mean("x: [0, 1], y: [0, 2], z: [0, 3]", "x*y^2*z^3"), 4.5, 1e-13, "smooth in 3-D");
}

int main(void)
{
    start_solutions();
    test_points();
    test_line();
    test_plane_and_space();
    return finish_solutions();
}
