/* Douglas and Peucker's rule: a stretch is replaced by its chord if no point is far from that; otherwise it
 * is split at the farthest. */
#include "report/write/outline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Pixels: a tenth of a curve's width. */
static const double UNSEEN = 0.2;

struct point {
    double x, y;
};

static double distance_to_chord(struct point p, struct point a, struct point b)
{
    double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    double along = square > 0 ? fmax(0, fmin(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / square)) : 0;
    return hypot(p.x - a.x - along * dx, p.y - a.y - along * dy);
}

static void add_point(struct buffer *out, char before, struct point p)
{
    buffer_printf(out, "%c%g,%g", before, round(10 * p.x) / 10, round(10 * p.y) / 10);
}

/* The points after `first`, up to and with `last`. */
static void add_stretch(struct buffer *out, const struct point *first, const struct point *last)
{
    while (first < last) {
        const struct point *farthest = last;
        double most = UNSEEN;
        for (const struct point *p = first + 1; p < last; p++) {
            double distance = distance_to_chord(*p, *first, *last);
            if (distance > most) {
                most = distance;
                farthest = p;
            }
        }
        if (farthest == last)
            add_point(out, ' ', *last);
        else
            add_stretch(out, first, farthest);
        first = farthest;
    }
}

static struct point read_point(const char **d)
{
    char *end;
    double x = strtod(*d + 1, &end), y = strtod(end + (*end == ','), &end);
    *d = end + strspn(end, " \t\n");
    return (struct point){x, y};
}

void outline_thin(struct buffer *out, const char *d)
{
    while ((d = strchr(d, 'M'))) {
        struct point *points = NULL;
        size_t count = 0;
        do {
            *PUSH(out->arena, points, count) = read_point(&d);
        } while (*d == 'L');
        if (count < 2)
            continue;
        add_point(out, 'M', points[0]);
        add_stretch(out, points, &points[count - 1]);
        buffer_add(out, *d == 'Z' ? "Z" : "");
    }
}
