// A Turing machine's space-time diagram, as SVG: the tape across, and time
// down.
#ifndef ROSSER_RENDER_SPACE_TIME_H
#define ROSSER_RENDER_SPACE_TIME_H

#include "turing/history.h"

bool render_space_time(Context *context, Text *out,
                       const TuringMachine *machine, const Extent *extent);

#endif
