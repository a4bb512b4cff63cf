# Builds the tests' own plug-ins into OUT. DPF wraps one source as CLAP, VST3 and VST2, so that what
# the host meets in each format is somebody else's reading of it.
DPF ?= /usr/share/dpf/distrho
CXXFLAGS = -std=c++17 -O1 -shared -fPIC -fvisibility=hidden -Wall -Wextra -Werror -I. -isystem $(DPF)
SOURCES = Makefile DistrhoPluginInfo.h probe.cpp $(wildcard extras/*.cpp)
KINDS = Probe Synth Wide

all: $(foreach kind,$(KINDS),$(OUT)/$(kind).clap $(OUT)/$(kind).vst3 $(OUT)/$(kind).so) $(OUT)/broken

$(OUT)/%.clap: $(SOURCES)
	@mkdir -p $(OUT)
	$(CXX) $(CXXFLAGS) -DKIND=$* -DDISTRHO_PLUGIN_TARGET_CLAP extras/clap.cpp -o $@

$(OUT)/%.vst3: $(SOURCES)
	@mkdir -p $@/Contents/$(shell uname -m)-linux
	$(CXX) $(CXXFLAGS) -DKIND=$* -DDISTRHO_PLUGIN_TARGET_VST3 extras/vst3.cpp -o $@/Contents/$(shell uname -m)-linux/$*.so
	@touch $@

$(OUT)/%.so: $(SOURCES)
	@mkdir -p $(OUT)
	$(CXX) $(CXXFLAGS) -DKIND=$* -DDISTRHO_PLUGIN_TARGET_VST2 extras/vst2.cpp -o $@

$(OUT)/broken: $(SOURCES) broken.cpp
	@mkdir -p $(OUT)
	$(CXX) $(CXXFLAGS) -DKIND=Probe -DDISTRHO_PLUGIN_TARGET_CLAP extras/clap.cpp broken.cpp -o $@
