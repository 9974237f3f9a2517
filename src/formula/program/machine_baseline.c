#include "formula/program/machine.h"

machine *const machine_baseline = run_row;
