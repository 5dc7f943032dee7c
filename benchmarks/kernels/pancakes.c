#include <stdio.h>
#include <stdlib.h>

static void swap(long *stack, long i, long j) {
    long first = stack[i];
    stack[i] = stack[j];
    stack[j] = first;
}

static long count_flips(long *stack) {
    long flips = 0;
    for (; stack[0] != 0; flips++)
        for (long i = 0, j = stack[0]; i < j; i++, j--) swap(stack, i, j);
    return flips;
}

static long most_flips(long *stack, long *scratch, long size, long fixed) {
    if (fixed == size) {
        for (long i = 0; i < size; i++) scratch[i] = stack[i];
        return count_flips(scratch);
    }
    long most = 0;
    for (long i = fixed; i < size; i++) {
        swap(stack, fixed, i);
        long flips = most_flips(stack, scratch, size, fixed + 1);
        swap(stack, fixed, i);
        if (flips > most) most = flips;
    }
    return most;
}

int main(void) {
    long size;
    if (scanf("%ld", &size) != 1) return 1;
    long *stack = malloc(size * sizeof *stack), *scratch = malloc(size * sizeof *scratch);
    for (long i = 0; i < size; i++) stack[i] = i;
    printf("%ld\n", most_flips(stack, scratch, size, 0));
}
