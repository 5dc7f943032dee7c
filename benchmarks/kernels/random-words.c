#include <inttypes.h>
#include <stdio.h>

static uint64_t state;

static uint64_t mix(uint64_t word, int shift, uint64_t factor) {
    return (word ^ word >> shift) * factor;
}

static uint64_t next_word(void) {
    state += 0x9e3779b97f4a7c15u;
    uint64_t word = mix(mix(state, 30, 0xbf58476d1ce4e5b9u), 27, 0x94d049bb133111ebu);
    return word ^ word >> 31;
}

int main(void) {
    long throws, counts[6] = {0};
    if (scanf("%" SCNu64 " %ld", &state, &throws) != 2) return 1;
    for (long throw = 0; throw < throws; throw++) counts[next_word() % 6]++;
    for (int face = 0; face < 6; face++) printf("%ld\n", counts[face]);
}
