#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double entry(long i, long j) { return 1.0 / ((i + j) * (i + j + 1) / 2 + i + 1); }

static void multiply_by_square(double *target, double *source, double *scratch, long size) {
    for (long i = 0; i < size; i++) {
        double sum = 0;
        for (long j = 0; j < size; j++) sum += entry(i, j) * source[j];
        scratch[i] = sum;
    }
    for (long i = 0; i < size; i++) {
        double sum = 0;
        for (long j = 0; j < size; j++) sum += entry(j, i) * scratch[j];
        target[i] = sum;
    }
}

static double dot(double *u, double *v, long size) {
    double sum = 0;
    for (long i = 0; i < size; i++) sum += u[i] * v[i];
    return sum;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    double *u = calloc(size, sizeof *u), *v = calloc(size, sizeof *v);
    double *scratch = calloc(size, sizeof *scratch);
    for (long i = 0; i < size; i++) u[i] = 1;
    for (int round = 0; round < 10; round++) {
        multiply_by_square(v, u, scratch, size);
        multiply_by_square(u, v, scratch, size);
    }
    printf("%.0f\n", floor(1e9 * sqrt(dot(u, v, size) / dot(v, v, size))));
}
