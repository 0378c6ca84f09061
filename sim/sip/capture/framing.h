/* Tells the capture reader what a SIP message looks like. */
#ifndef SIM_SIP_CAPTURE_FRAMING_H
#define SIM_SIP_CAPTURE_FRAMING_H

#include "sim/capture/framing.h"

extern const struct framing sip_framing;

#endif
