#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double **make_matrix(long size) {
    double **rows = malloc(size * sizeof *rows);
    for (long i = 0; i < size; i++) rows[i] = calloc(size, sizeof **rows);
    return rows;
}

static double **product(double **a, double **b, long size) {
    double **result = make_matrix(size);
    for (long i = 0; i < size; i++)
        for (long j = 0; j < size; j++) {
            double sum = 0;
            for (long k = 0; k < size; k++) sum += a[i][k] * b[k][j];
            result[i][j] = sum;
        }
    return result;
}

int main(void) {
    long size, rounds;
    if (scanf("%ld %ld", &size, &rounds) != 2) return 1;
    double **step = make_matrix(size), **matrix = step;
    for (long i = 0; i < size; i++)
        for (long j = 0; j < size; j++) step[i][j] = (double)((i + 3 * j) % 7) / (3 * size);
    for (long round = 0; round < rounds; round++) matrix = product(matrix, step, size);
    printf("%.0f\n", floor(1e12 * matrix[1][2]));
}
