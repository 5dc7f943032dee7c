#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct body {
    double x, y, vx, vy, mass;
};

static void attract(struct body *a, struct body *b, double time) {
    double dx = a->x - b->x, dy = a->y - b->y;
    double square = dx * dx + dy * dy + 0.5;
    double pull = time / (square * sqrt(square));
    a->vx -= dx * b->mass * pull;
    a->vy -= dy * b->mass * pull;
    b->vx += dx * a->mass * pull;
    b->vy += dy * a->mass * pull;
}

static void advance(struct body *bodies, long count, double time) {
    for (long i = 0; i < count; i++)
        for (long j = i + 1; j < count; j++) attract(&bodies[i], &bodies[j], time);
    for (long i = 0; i < count; i++) {
        bodies[i].x += time * bodies[i].vx;
        bodies[i].y += time * bodies[i].vy;
    }
}

int main(void) {
    long count, steps;
    if (scanf("%ld %ld", &count, &steps) != 2) return 1;
    struct body *bodies = malloc(count * sizeof *bodies);
    for (long i = 0; i < count; i++) bodies[i] = (struct body){i % 8, i / 8, 0, 0, 1.0 + i % 3};
    for (long step = 0; step < steps; step++) advance(bodies, count, 0.0001);
    printf("%.0f\n", floor(1e6 * bodies[0].x));
}
