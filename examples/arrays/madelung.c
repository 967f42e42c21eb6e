/* The Madelung constant of a square monolayer, which is 1.6155426267. */

#include <sog2d.h>
#include <stdio.h>

int main(void)
{
  const double positions[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
  const double charges[] = {1, -1, -1, 1};
  double potentials[4];

  const struct sog2d_problem problem = {.count = 4,
                                        .positions = positions,
                                        .charges = charges,
                                        .cell = {{2, 0, 0}, {0, 2, 0}, {0, 0, 1}},
                                        .periodic = {1, 1, 0},
                                        .accuracy = 1e-10};
  struct sog2d_result result = {.potentials = potentials};
  if (sog2d_solve(NULL, &problem, &result) != SOG2D_OK) {
    fprintf(stderr, "%s\n", sog2d_message());
    return 1;
  }
  printf("Madelung constant %.8f\n", -potentials[0]);
  return 0;
}
