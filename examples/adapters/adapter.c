/* A 3j symbol in C, served over spin-oracle's line protocol.
 *
 *     cc -o adapter adapter.c -lm
 *     spin-oracle check --command ./adapter --max-j 8
 *
 * Racah's sum in doubles is sound for small j. Without --max-j, the check finds where it stops
 * being so.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

static double factorial(double n) { return n < 1 ? 1 : n * factorial(n - 1); }
static int whole(double x) { return x == floor(x); }
static int projects(double j, double m) { return fabs(m) <= j && whole(j - m); }
static double sign(double exponent) { return whole(exponent / 2) ? 1 : -1; }

static double wigner_3j(double j1, double j2, double j3, double m1, double m2, double m3) {
    if (m1 + m2 + m3 != 0 || j3 < fabs(j1 - j2) || j3 > j1 + j2) return 0;
    if (!projects(j1, m1) || !projects(j2, m2) || !projects(j3, m3)) return 0;
    double first = fmax(0, fmax(j2 - j3 - m1, j1 - j3 + m2));
    double last = fmin(j1 + j2 - j3, fmin(j1 - m1, j2 + m2));
    double sum = 0;
    for (double k = first; k <= last; k++)
        sum += sign(k) / (factorial(k) * factorial(j3 - j2 + m1 + k) * factorial(j3 - j1 - m2 + k) *
                          factorial(j1 + j2 - j3 - k) * factorial(j1 - m1 - k) *
                          factorial(j2 + m2 - k));
    double triangle = factorial(j1 + j2 - j3) * factorial(j1 - j2 + j3) * factorial(j2 + j3 - j1) /
                      factorial(j1 + j2 + j3 + 1);
    double weights = factorial(j1 + m1) * factorial(j1 - m1) * factorial(j2 + m2) *
                     factorial(j2 - m2) * factorial(j3 + m3) * factorial(j3 - m3);
    return sign(j1 - j2 - m3) * sqrt(triangle * weights) * sum;
}

int main(void) {
    char line[1024], name[32];
    long id;
    double a[6];
    if (!fgets(line, sizeof line, stdin)) return 1;
    puts("{\"protocol\": 1, \"functions\": [\"wigner_3j\"], \"batches\": true}");
    fflush(stdout);
    while (fgets(line, sizeof line, stdin)) {
        /* The members of a request always come in this order, so no JSON library is needed. */
        int read = sscanf(line,
                          "{\"id\": %ld, \"function\": \"%31[^\"]\", "
                          "\"args\": [%lf, %lf, %lf, %lf, %lf, %lf]}",
                          &id, name, a, a + 1, a + 2, a + 3, a + 4, a + 5);
        if (read != 8 || strcmp(name, "wigner_3j") != 0) return 1;
        printf("{\"id\": %ld, \"value\": %.17g}\n", id, wigner_3j(a[0], a[1], a[2], a[3], a[4], a[5]));
        fflush(stdout);
    }
    return 0;
}
