// A small tramway, and overrides that fit it out.
#ifndef FUNIS_TESTS_SHORT_TRAMWAY_H
#define FUNIS_TESTS_SHORT_TRAMWAY_H

#define SHORT_TRAMWAY "tests/models/tramway-short.json"

#define TRACK_WEIGHT                                                                               \
  "tramway.track.tension=null tramway.track.tensioner={'at':'bottom','counterweight':25000} "
#define EIGHT_WHEELS "tramway.carriers.carriage={'wheels':8,'wheelbase':3} "
#define CIRCULATING "tramway.carriers.circulating=true tramway.carriers.count=4 "
#define AT_SPEED "simulation.start=running tramway.drive.speed=5 "

// A straight slope of 0.3, under a track rope so taut that it is a rail.
#define RAIL                                                                                       \
  "tramway.towers=null tramway.slack_carriers=null tramway.terrain=null tramway.carriers.count=1 " \
  "materials.track.EA=1e11 tramway.track.tension=5e7 tramway.track.element_length=10 "             \
  "materials.haul.mass_per_length=0.01 tramway.carriers.position=150 "                             \
  "tramway.carriers.hanger_length=0 tramway.carriers.inertia=0 tramway.carriers.swing_damping=0 "

#endif
