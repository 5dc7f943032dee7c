#include <stdio.h>

static int stays(double real, double imaginary, long limit) {
    double x = 0, y = 0;
    for (long turn = 0; turn < limit; turn++) {
        if (x * x + y * y > 4) return 0;
        double next_x = x * x - y * y + real;
        y = 2 * x * y + imaginary;
        x = next_x;
    }
    return 1;
}

int main(void) {
    long size, limit, count = 0;
    if (scanf("%ld %ld", &size, &limit) != 2) return 1;
    for (long row = 0; row < size; row++)
        for (long column = 0; column < size; column++)
            count += stays(2.0 * column / size - 1.5, 2.0 * row / size - 1, limit);
    printf("%ld\n", count);
}
