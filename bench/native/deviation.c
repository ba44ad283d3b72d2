/* The downside deviation of each asset, for the compiler to vectorise. Arguments: input, output, assets, periods, target. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 15 };

static double deviation(const double *returns, long periods, double target) {
  double squares = 0, count = 0;
#pragma omp simd reduction(+ : squares, count)
  for (long t = 0; t < periods; t++) {
    double excess = returns[t] - target;
    double shortfall = excess < 0 ? excess : 0;
    squares += shortfall * shortfall;
    count += excess == excess ? 1 : 0;
  }
  return sqrt(squares / count);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int count, char **arguments) {
  if (count != 6) return 2;
  long assets = atol(arguments[3]), periods = atol(arguments[4]);
  double target = atof(arguments[5]), times[ROUNDS];
  double *returns = malloc(8 * assets * periods), *results = malloc(8 * assets);
  FILE *input = fopen(arguments[1], "rb"), *output = fopen(arguments[2], "wb");
  if (!returns || !results || !input || !output || fread(returns, 8 * periods, assets, input) != (size_t)assets) return 1;
  for (int round = 0; round < ROUNDS; round++) {
    double start = now();
    for (long asset = 0; asset < assets; asset++) results[asset] = deviation(returns + asset * periods, periods, target);
    times[round] = now() - start;
  }
  qsort(times, ROUNDS, sizeof *times, ascending);
  printf("%f\n", times[ROUNDS / 2]);
  return fwrite(results, 8, assets, output) != (size_t)assets || fclose(output);
}
