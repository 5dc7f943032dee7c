#include <stdio.h>
#include <stdlib.h>

static void consider(long *best, long capacity, long weight, long worth) {
    for (long room = capacity; room >= weight; room--) {
        long with = best[room - weight] + worth;
        best[room] = best[room] > with ? best[room] : with;
    }
}

int main(void) {
    long capacity, items;
    if (scanf("%ld %ld", &capacity, &items) != 2) return 1;
    long *best = calloc(capacity + 1, sizeof *best);
    for (long item = 0; item < items; item++)
        consider(best, capacity, 1 + item * 7919 % 613, item * 104729 % 1009);
    printf("%ld\n", best[capacity]);
}
