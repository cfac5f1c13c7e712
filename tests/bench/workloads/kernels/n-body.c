// Five bodies move under gravity, in steps of a hundredth of a year.

#include <math.h>
#include <stdio.h>

typedef struct {
  double x, y, z, vx, vy, vz, mass;
} Body;

enum { count = 5 };
static Body bodies[count];

static void advance(double dt) {
  for (int i = 0; i < count; ++i) {
    for (int j = i + 1; j < count; ++j) {
      Body* a = &bodies[i];
      Body* b = &bodies[j];
      const double dx = a->x - b->x;
      const double dy = a->y - b->y;
      const double dz = a->z - b->z;
      const double squared = dx * dx + dy * dy + dz * dz;
      const double scale = dt / (squared * sqrt(squared));
      a->vx -= dx * b->mass * scale;
      a->vy -= dy * b->mass * scale;
      a->vz -= dz * b->mass * scale;
      b->vx += dx * a->mass * scale;
      b->vy += dy * a->mass * scale;
      b->vz += dz * a->mass * scale;
    }
  }
  for (int i = 0; i < count; ++i) {
    bodies[i].x += dt * bodies[i].vx;
    bodies[i].y += dt * bodies[i].vy;
    bodies[i].z += dt * bodies[i].vz;
  }
}

int main(void) {
  for (int k = 0; k < count; ++k) {
    const double r = k;
    bodies[k] = (Body){3.0 * r,
                       0.5 * r * r,
                       -0.1 * r,
                       -0.05 * r,
                       k == 0 ? 0.0 : 3.5 / sqrt(r),
                       0.01 * r,
                       k == 0 ? 39.5 : 0.04 / r};
  }
  for (int step = 0; step < 10000000; ++step) {
    advance(0.01);
  }
  printf("%d\n", (int)(1e6 * fabs(bodies[0].x)));
}
