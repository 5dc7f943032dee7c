/* Functions of many shapes, for calls.scm and structs.scm. */

#include <stdint.h>
#include <string.h>
#include <wchar.h>

#define ECHO(name, type) type echo_##name(type x) { return x; }
ECHO(s8, int8_t) ECHO(u8, uint8_t) ECHO(s16, int16_t) ECHO(u16, uint16_t)
ECHO(s32, int32_t) ECHO(u32, uint32_t) ECHO(s64, int64_t) ECHO(u64, uint64_t)
ECHO(float, float) ECHO(double, double) ECHO(pointer, void *)

int counter = 41;
void count(void) { counter++; }

/* Each argument has a weight of its own, so that none can take another's place. */
double in_registers(int a, double b, long c, float d, short e, double f) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f;
}

long many_words(long a, long b, long c, long d, long e, long f, long g, long h, int8_t i, long j) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j;
}

float many_floats(double a, double b, double c, double d, double e, double f, double g, double h,
                  float i, const char *text, double j) {
  return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + strlen(text) + 10 * j;
}

typedef struct { int x, y; } Point;
typedef struct { float red, green, blue; } Colour;
typedef struct { double weight; int count; } Mixed;
typedef struct { char letters[3]; } Tiny;
typedef struct { double a, b, c, d; } Quad;
typedef struct { long items[5]; } Large;
typedef struct { long low, high; } Range;
typedef union { float real; int whole; } Either;

Point flip(Point p) { return (Point){p.y, p.x}; }
Colour dim(Colour c, float by) { return (Colour){c.red * by, c.green * by, c.blue * by}; }
Mixed merge(Mixed a, Mixed b) { return (Mixed){a.weight + b.weight, a.count + b.count}; }
Tiny rotate(Tiny t) { return (Tiny){{t.letters[1], t.letters[2], t.letters[0]}}; }
Quad reverse_quad(Quad q) { return (Quad){q.d, q.c, q.b, q.a}; }
Either negate(Either e) { e.real = -e.real; return e; }

Large add_to_each(int amount, Large l) {
  for (int i = 0; i < 5; i++) l.items[i] += amount;
  return l;
}

/* On x86-64 the second range finds one register left, which the last argument then takes. */
long crowded(Range a, long b, long c, long d, Range e, long f) {
  return a.low + 2 * a.high + 3 * b + 4 * c + 5 * d + 6 * e.low + 7 * e.high + 8 * f;
}

long call_with_large(Large (*f)(Large, Point)) {
  Large l = f((Large){{1, 2, 3, 4, 5}}, (Point){10, 20});
  return l.items[0] + 100 * l.items[4];
}

double call_with_many(double (*f)(int8_t, long, long, long, long, long, long, long, uint16_t, float,
                                  double, double, double, double, double, double, double, double)) {
  return f(-1, 2, 3, 4, 5, 6, 7, 8, 65535, 0.5f, 1, 2, 3, 4, 5, 6, 7, 8);
}
