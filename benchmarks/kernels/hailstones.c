#include <stdio.h>

static long sequence_length(long number) {
    long length = 1;
    for (; number != 1; length++) number = number % 2 == 0 ? number / 2 : 3 * number + 1;
    return length;
}

int main(void) {
    long limit, longest = 0;
    if (scanf("%ld", &limit) != 1) return 1;
    for (long start = 1; start < limit; start++) {
        long length = sequence_length(start);
        if (length > longest) longest = length;
    }
    printf("%ld\n", longest);
}
