#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long count_primes(long limit) {
    unsigned char *is_prime = malloc(limit + 1);
    memset(is_prime, 1, limit + 1);
    for (long i = 2; i * i <= limit; i++)
        if (is_prime[i] == 1)
            for (long j = i * i; j <= limit; j += i) is_prime[j] = 0;
    long count = 0;
    for (long i = 2; i <= limit; i++) count += is_prime[i];
    free(is_prime);
    return count;
}

int main(void) {
    long limit, rounds, total = 0;
    if (scanf("%ld %ld", &limit, &rounds) != 2) return 1;
    for (long round = 0; round < rounds; round++) total += count_primes(limit + round);
    printf("%ld\n", total);
}
