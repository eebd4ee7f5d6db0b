// MuJoCo's side of the drum. It is in C, so that no interpreter's start-up counts against MuJoCo.
//
// Usage: mujoco_drum MODEL.xml DURATION INTERVAL
// Prints the height of the model's first site at each interval, and last the time spent stepping.
#include <math.h>
#include <mujoco/mujoco.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// After an instability MuJoCo would warn, and go on from the start.
static void give_up(const char *warning) {
  (void)fprintf(stderr, "%s\n", warning);
  exit(1);
}

int main(int count, char **words) {
  mju_user_warning = give_up;
  char error[1000] = "usage: mujoco_drum MODEL.xml DURATION INTERVAL";
  mjModel *model = count == 4 ? mj_loadXML(words[1], NULL, error, sizeof error) : NULL;
  if (!model) {
    (void)fprintf(stderr, "%s\n", error);
    return 1;
  }
  mjData *data = mj_makeData(model);
  double interval = strtod(words[3], NULL);
  long rows = lround(strtod(words[2], NULL) / interval);
  long steps = lround(interval / model->opt.timestep);
  clock_t start = clock();
  for (long row = 0; row <= rows; row++) {
    for (long step = 0; row > 0 && step < steps; step++) {
      mj_step(model, data);
    }
    mj_kinematics(model, data);
    printf("%.12g\n", data->site_xpos[2]);
  }
  printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  mj_deleteData(data);
  mj_deleteModel(model);
  return 0;
}
