// Adds what DPF leaves out of VST3: 64-bit processing, and reading the side-chain from its own bus.
#include "../probe.cpp"
#define GetPluginFactory dpfEntry
#include "DistrhoPluginMain.cpp"
#undef GetPluginFactory

static bool isKeyed = false;

static v3_result process(void* self, v3_process_data* data) {
  if (data->symbolic_sample_size == V3_SAMPLE_64) {
    passWide(data->inputs->channel_buffers_64, data->outputs->channel_buffers_64, data->nframes);
    return V3_OK;
  }
  if (data->num_input_buses != 2) {
    return DISTRHO::dpf_audio_processor::process(self, data);
  }
  float* channels[] = {data->inputs[0].channel_buffers_32[0], data->inputs[0].channel_buffers_32[1],
                       data->inputs[1].channel_buffers_32[0]};
  // DPF skips a channel whose bus is not active, and would then run past the last.
  v3_audio_bus_buffers all = {isKeyed ? 3 : 2, 0, {channels}};
  v3_process_data joined = *data;
  joined.inputs = &all;
  return DISTRHO::dpf_audio_processor::process(self, &joined);
}

static v3_result activateBus(void* self, int32_t kind, int32_t direction, int32_t bus, v3_bool isActive) {
  isKeyed = bus == 1 ? isActive : isKeyed;
  return DISTRHO::dpf_component::activate_bus(self, kind, direction, bus, isActive);
}

static v3_result create(void* self, const v3_tuid kind, const v3_tuid interface, void** instance) {
  const v3_result result = DISTRHO::dpf_factory::create_instance(self, kind, interface, instance);
  v3_audio_processor_cpp** processor = nullptr;
  if (result == V3_OK) {
    (*static_cast<v3_component_cpp**>(*instance))->comp.activate_bus = activateBus;
    v3_cpp_obj_query_interface(static_cast<v3_funknown**>(*instance), v3_audio_processor_iid, &processor);
    (*processor)->proc.process = process;
    if (IS(Wide)) {
      (*processor)->proc.can_process_sample_size = [](void*, int32_t) -> v3_result { return V3_OK; };
      (*processor)->proc.setup_processing = [](void*, v3_process_setup*) -> v3_result { return V3_OK; };
    }
  }
  return result;
}

DISTRHO_PLUGIN_EXPORT const void* GetPluginFactory() {
  auto* factory = static_cast<DISTRHO::dpf_factory* const*>(dpfEntry());
  (*factory)->v1.create_instance = create;
  return factory;
}
