// Adds what DPF leaves out of VST2: programs, and 64-bit processing. With a file "no-properties" in the
// working folder it does not say which parameters are lists, and with "touchy" a second instance crashes.
#define DPF_VST_SHOW_PARAMETER_OUTPUTS
#include "../probe.cpp"
#define VSTPluginMain dpfEntry
#include "DistrhoPluginMain.cpp"
#undef VSTPluginMain

static decltype(vst_effect::control) dpfControl;
static intptr_t program = 0;

static intptr_t control(vst_effect* effect, VST_EFFECT_OPCODE opcode, int32_t index, intptr_t value, void* pointer,
                        float number) {
  if (opcode == VST_EFFECT_OPCODE_02) {
    program = value;
    effect->set_parameter(effect, GAIN, PROGRAM_GAINS[program] / 2);
  } else if (opcode == VST_EFFECT_OPCODE_03) {
    return program;
  } else if (opcode == VST_EFFECT_OPCODE_1D) {
    return std::snprintf(static_cast<char*>(pointer), 24, "%s", PROGRAMS[index]) > 0;
  } else if (opcode == VST_EFFECT_OPCODE_38 && access("no-properties", F_OK) == 0) {
    return 0;
  }
  return dpfControl(effect, opcode, index, value, pointer, number);
}

DISTRHO_PLUGIN_EXPORT const vst_effect* VSTPluginMain(vst_host_callback host) {
  if (dpfControl != nullptr && access("touchy", F_OK) == 0) {
    std::abort();
  }
  auto* effect = const_cast<vst_effect*>(dpfEntry(host));
  dpfControl = effect->control;
  effect->control = control;
  effect->num_programs = 2;
  if (IS(Wide)) {
    effect->flags |= 1 << 12;
    effect->process_double = [](vst_effect*, const double* const* inputs, double** outputs, int32_t frames) {
      passWide(inputs, outputs, frames);
    };
  }
  return effect;
}
