#include "report/write/greek.h"

#include <string.h>

static const struct greek_letter letters[] = {
    {"alpha", "α"},   {"beta", "β"},  {"gamma", "γ"},  {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
    {"eta", "η"},     {"theta", "θ"}, {"iota", "ι"},   {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
    {"nu", "ν"},      {"xi", "ξ"},    {"pi", "π"},     {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
    {"upsilon", "υ"}, {"phi", "φ"},   {"chi", "χ"},    {"psi", "ψ"},   {"omega", "ω"},   {"Gamma", "Γ"},
    {"Delta", "Δ"},   {"Theta", "Θ"}, {"Lambda", "Λ"}, {"Xi", "Ξ"},    {"Pi", "Π"},      {"Sigma", "Σ"},
    {"Phi", "Φ"},     {"Psi", "Ψ"},   {"Omega", "Ω"},  {NULL, NULL},
};

const struct greek_letter *greek_by_name(const char *name)
{
    for (const struct greek_letter *letter = letters; letter->name; letter++)
        if (strcmp(letter->name, name) == 0)
            return letter;
    return NULL;
}

const struct greek_letter *greek_by_sign(const char *sign)
{
    for (const struct greek_letter *letter = letters; letter->name; letter++)
        if (strcmp(letter->sign, sign) == 0)
            return letter;
    return NULL;
}
