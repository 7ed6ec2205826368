/* The entries of the table of step strategies. */
#pragma once

#include "solve/strategy.h"

extern const UovoStrategy uovo_strategy_fixed;
extern const UovoStrategy uovo_strategy_adaptive;
extern const UovoStrategy uovo_strategy_spectral;
extern const UovoStrategy uovo_strategy_conditioning;
extern const UovoStrategy uovo_strategy_hybrid;
