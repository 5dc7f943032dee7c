#include <inttypes.h>
#include <stdio.h>

static uint64_t power_modulo(uint64_t base, uint64_t exponent, uint64_t modulus) {
    uint64_t result = 1;
    for (; exponent != 0; exponent /= 2) {
        if (exponent % 2 == 1) result = (unsigned __int128)result * base % modulus;
        base = (unsigned __int128)base * base % modulus;
    }
    return result;
}

int main(void) {
    long start, count, passed = 0;
    if (scanf("%ld %ld", &start, &count) != 2) return 1;
    for (long index = 0; index < count; index++) {
        long candidate = start + 2 * index;
        passed += power_modulo(2, candidate - 1, candidate) == 1;
    }
    printf("%ld\n", passed);
}
