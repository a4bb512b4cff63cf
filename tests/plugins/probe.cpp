// A plug-in that shows in its output what its host has given it, and misbehaves when asked to.
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "DistrhoPlugin.hpp"

enum Id : uint32_t { GAIN, MODE, LATENCY, INVERT, LEVEL, FOLLOWER, FILLERS };
enum Mode { NORMAL, KEY, TEMPO, HIGHEST, PRINT, SLOW, CRASH, HANG, NOT_A_NUMBER, MODES };

constexpr uint32_t PARAMETERS = FILLERS + (IS(Synth) ? 1000 : 0);
constexpr const char* PROGRAMS[] = {"Unity", "Half"};
constexpr float PROGRAM_GAINS[] = {1.0F, 0.5F};

class Probe : public DISTRHO::Plugin {
 public:
  static inline Probe* newest = nullptr;

  Probe() : Plugin(PARAMETERS, 2, 1) { newest = this; }

  void loadProgram(uint32_t index) override { setParameterValue(GAIN, PROGRAM_GAINS[index]); }

 private:
  const char* getLabel() const override { return DISTRHO_PLUGIN_NAME; }
  const char* getMaker() const override { return "<b>Tests</b>"; }
  const char* getLicense() const override { return "MIT"; }
  uint32_t getVersion() const override { return 1; }
  int64_t getUniqueId() const override { return d_cconst('F', 'b', 'T', '0' + NUMBER(KIND)); }

  void initAudioPort(bool isInput, uint32_t index, DISTRHO::AudioPort& port) override {
    Plugin::initAudioPort(isInput, index, port);
    if (index == 2) {
      port.hints = DISTRHO::kAudioPortIsSidechain;
    }
  }

  void initParameter(uint32_t index, DISTRHO::Parameter& parameter) override {
    static const char* const names[] = {"Gain", "Mode", "Latency", "Invert", "Level", "Follower"};
    static const char* const modes[] = {"Normal", "Key", "Tempo", "Highest", "Print", "Slow", "Crash", "Hang", "NaN"};
    parameter.name = index < FILLERS ? DISTRHO::String(names[index]) : "Filler " + DISTRHO::String(index - FILLERS + 1);
    parameter.symbol = "p" + DISTRHO::String(index);
    parameter.hints = index == LEVEL ? DISTRHO::kParameterIsOutput : DISTRHO::kParameterIsAutomatable;
    if (index == GAIN) {
      parameter.ranges = DISTRHO::ParameterRanges(1, 0, 2);
      parameter.unit = "x";
    } else if (index == MODE) {
      parameter.hints |= DISTRHO::kParameterIsInteger;
      parameter.ranges.max = MODES - 1;
      parameter.enumValues.count = MODES;
      parameter.enumValues.restrictedMode = true;
      parameter.enumValues.values = new DISTRHO::ParameterEnumerationValue[MODES];
      for (int mode = 0; mode < MODES; mode++) {
        parameter.enumValues.values[mode].value = static_cast<float>(mode);
        parameter.enumValues.values[mode].label = modes[mode];
      }
    } else if (index == LATENCY) {
      parameter.hints |= DISTRHO::kParameterIsInteger;
      parameter.ranges.max = 1000;
    } else if (index == INVERT) {
      parameter.hints |= DISTRHO::kParameterIsBoolean;
    }
  }

  void initProgramName(uint32_t index, DISTRHO::String& name) override { name = PROGRAMS[index]; }

  // The highest gain that it has ever had is in its state, and in no parameter.
  void initState(uint32_t, DISTRHO::State& state) override { state.key = "highest"; }
  DISTRHO::String getState(const char*) const override { return DISTRHO::String(highest); }
  void setState(const char*, const char* value) override { highest = std::strtof(value, nullptr); }

  float getParameterValue(uint32_t index) const override { return values[index]; }

  void setParameterValue(uint32_t index, float value) override {
    values[index] = value;
    highest = std::max(highest, values[GAIN]);
  }

  void activate() override { std::fill_n(&past[0][0], 2 * 1024, 0.0F); }

#if IS(Synth)
  // A steady level: the note's velocity, raised by the modulation wheel. The meter shows its key.
  void run(const float**, float** outputs, uint32_t frames, const DISTRHO::MidiEvent* events, uint32_t count) override {
    uint32_t done = 0;
    const auto playUntil = [&](uint32_t end) {
      for (; done < end; done++) outputs[0][done] = note * (1 + wheel) * values[GAIN] / 4;
    };
    for (const DISTRHO::MidiEvent* event = events; event < events + count; event++) {
      playUntil(event->frame);
      const int kind = event->data[0] & 0xF0;
      if (kind == 0xB0 && event->data[1] == 1) {
        wheel = event->data[2] / 127.0F;
      } else if (kind == 0x80 || kind == 0x90) {
        note = kind == 0x90 ? event->data[2] / 127.0F : 0;
        values[LEVEL] = note > 0 ? event->data[1] / 127.0F : 0;
      }
    }
    playUntil(frames);
    std::copy_n(outputs[0], frames, outputs[1]);
  }
#else
  void run(const float** inputs, float** outputs, uint32_t frames) override {
    const int mode = static_cast<int>(std::lround(values[MODE]));
    misbehave(mode);
    const auto latency = static_cast<uint32_t>(std::lround(values[LATENCY]));
    setLatency(latency);
    const float gain = IS(Wide) ? 0 : values[GAIN] * (values[INVERT] > 0.5F ? -1 : 1);
    values[LEVEL] = 0;
    for (uint32_t frame = 0; frame < frames; frame++, now++) {
      for (int side = 0; side < 2; side++) {
        values[LEVEL] = std::max(values[LEVEL], std::abs(inputs[side][frame]));
        past[side][now % 1024] = inputs[mode == KEY ? 2 : side][frame];
        outputs[side][frame] = mode == TEMPO          ? static_cast<float>(getTimePosition().bbt.beatsPerMinute / 1000)
                               : mode == HIGHEST      ? highest / 10
                               : mode == NOT_A_NUMBER ? NAN
                                                      : gain * past[side][(now - latency) % 1024];
      }
    }
    if (values[FOLLOWER] != 1 - values[GAIN] / 2) {
      values[FOLLOWER] = 1 - values[GAIN] / 2;
      requestParameterValueChange(FOLLOWER, values[FOLLOWER]);
    }
  }

  static void misbehave(int mode) {
    if (mode == PRINT) {
      std::printf("%100000s\n", "out");
      std::fprintf(stderr, "%100000s\n", "error");
    } else if (mode == SLOW) {
      usleep(20000);
    } else if (mode == CRASH) {
      std::abort();
    }
    for (volatile int spinning = mode; spinning == HANG;) {
    }
  }
#endif

  float values[PARAMETERS] = {1};
  float highest = 0, note = 0, wheel = 0, past[2][1024] = {};
  uint32_t now = 0;
};

DISTRHO::Plugin* DISTRHO::createPlugin() { return new Probe(); }

// What the wide kind does: it passes only samples that 32 bits could not have held.
[[maybe_unused]] static void passWide(const double* const* inputs, double* const* outputs, uint32_t frames) {
  for (int side = 0; side < 2; side++) {
    std::transform(inputs[side], inputs[side] + frames, outputs[side],
                   [](double sample) { return static_cast<float>(sample) == sample ? 0 : sample; });
  }
}
