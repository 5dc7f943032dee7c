#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t hash_bytes(unsigned char *bytes, long size, uint64_t hash) {
    for (long index = 0; index < size; index++) hash = (hash ^ bytes[index]) * 1099511628211u;
    return hash;
}

int main(void) {
    long size, rounds;
    if (scanf("%ld %ld", &size, &rounds) != 2) return 1;
    unsigned char *bytes = malloc(size);
    for (long index = 0; index < size; index++) bytes[index] = index * index % 251;
    uint64_t hash = 14695981039346656037u;
    for (long round = 0; round < rounds; round++) hash = hash_bytes(bytes, size, hash);
    printf("%" PRIu64 "\n", hash);
}
