#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static long size;

static long place(long row, long column) { return row * size + column; }

static void relax(double *old, double *new) {
    for (long row = 1; row < size - 1; row++)
        for (long column = 1; column < size - 1; column++)
            new[place(row, column)] =
                0.25 * (old[place(row - 1, column)] + old[place(row + 1, column)] +
                        old[place(row, column - 1)] + old[place(row, column + 1)]);
}

static double *make_plate(void) {
    double *plate = malloc(size * size * sizeof *plate);
    for (long index = 0; index < size * size; index++) plate[index] = index < size ? 100 : 1;
    return plate;
}

int main(void) {
    long steps;
    if (scanf("%ld %ld", &size, &steps) != 2) return 1;
    double *old = make_plate(), *new = make_plate();
    for (long step = 0; step < steps; step++) {
        relax(old, new);
        double *relaxed = new;
        new = old;
        old = relaxed;
    }
    printf("%.0f\n", floor(1e9 * old[place(20, 20)]));
}
