// Three kinds of one plug-in: a stereo effect with a side-chain, an instrument with a thousand
// more parameters, and an effect that works only in 64 bits.
#pragma once

#define KIND_Probe 1
#define KIND_Synth 2
#define KIND_Wide 3
#define JOIN(a, b) a##b
#define NUMBER(kind) JOIN(KIND_, kind)
#define QUOTE(word) #word
#define TEXT(word) QUOTE(word)
#define IS(kind) (NUMBER(KIND) == NUMBER(kind))

#define DISTRHO_PLUGIN_NAME TEXT(KIND)
#define DISTRHO_PLUGIN_URI "urn:foldback:" TEXT(KIND)
#define DISTRHO_PLUGIN_CLAP_ID "test.foldback." TEXT(KIND)
#define DISTRHO_PLUGIN_IS_SYNTH IS(Synth)
#define DISTRHO_PLUGIN_NUM_INPUTS (IS(Synth) ? 0 : IS(Probe) ? 3 : 2)
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_WANT_FULL_STATE 1
#define DISTRHO_PLUGIN_WANT_LATENCY 1
#define DISTRHO_PLUGIN_WANT_PARAMETER_VALUE_CHANGE_REQUEST 1
#define DISTRHO_PLUGIN_WANT_PROGRAMS 1
#define DISTRHO_PLUGIN_WANT_STATE 1
#define DISTRHO_PLUGIN_WANT_TIMEPOS 1
