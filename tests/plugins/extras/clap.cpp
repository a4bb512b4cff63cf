// Adds what DPF leaves out of CLAP: presets, and 64-bit processing.
#include "../probe.cpp"
#define clap_entry dpfEntry
#include "DistrhoPluginMain.cpp"
#undef clap_entry

// The start of each structure of the preset factory, which is newer than DPF's headers.
struct PluginId { const char *abi, *id; };
struct Location { uint32_t flags; const char* name; uint32_t kind; const char* path; };
struct Descriptor { clap_version_t version; const char *id, *name, *vendor; };
struct Receiver {
  void *data, *onError;
  bool (*begin)(const Receiver*, const char* name, const char* key);
  void (*addPlugin)(const Receiver*, const PluginId*);
};
struct Indexer {
  clap_version_t version;
  void* others[6];
  bool (*declare)(const Indexer*, const Location*);
};
struct Provider {
  const Descriptor* descriptor;
  const Indexer* indexer;
  bool (*init)(const Provider*);
  void (*destroy)(const Provider*);
  bool (*list)(const Provider*, uint32_t kind, const char* path, const Receiver*);
  const void* (*extension)(const Provider*, const char*);
};
struct PresetFactory {
  uint32_t (*count)(const PresetFactory*);
  const Descriptor* (*descriptor)(const PresetFactory*, uint32_t);
  const Provider* (*create)(const PresetFactory*, const Indexer*, const char*);
};

static const Descriptor descriptor = {CLAP_VERSION, "presets", "Presets", ""};
static Provider provider = {
    &descriptor,
    nullptr,
    [](const Provider* self) {
      const Location inside = {1, "Inside", 1, nullptr};
      return self->indexer->declare(self->indexer, &inside);
    },
    [](const Provider*) {},
    [](const Provider*, uint32_t, const char*, const Receiver* receiver) {
      const PluginId own = {"clap", DISTRHO_PLUGIN_CLAP_ID}, other = {"clap", "other"};
      for (const char* name : {PROGRAMS[0], "Another plug-in's", PROGRAMS[1]}) {
        receiver->begin(receiver, name, name);
        receiver->addPlugin(receiver, name[0] == 'A' ? &other : &own);
      }
      return true;
    },
    [](const Provider*, const char*) -> const void* { return nullptr; },
};
static const PresetFactory presets = {
    [](const PresetFactory*) { return 1U; },
    [](const PresetFactory*, uint32_t) { return &descriptor; },
    [](const PresetFactory*, const Indexer* indexer, const char*) -> const Provider* {
      provider.indexer = indexer;
      return &provider;
    },
};

static bool (*const loadPreset)(const clap_plugin_t*, uint32_t, const char*, const char*) =
    [](const clap_plugin_t*, uint32_t, const char*, const char* key) {
      Probe::newest->loadProgram(std::strcmp(key, PROGRAMS[1]) == 0);
      return true;
    };

static const clap_plugin_audio_ports_t widePorts = {
    DISTRHO::clap_plugin_audio_ports.count,
    [](const clap_plugin_t* plugin, uint32_t index, bool isInput, clap_audio_port_info_t* port) {
      const bool exists = DISTRHO::clap_plugin_audio_ports.get(plugin, index, isInput, port);
      port->flags |= CLAP_AUDIO_PORT_SUPPORTS_64BITS;
      return exists;
    },
};

static const void* extension(const clap_plugin_t* plugin, const char* id) {
  if (std::strcmp(id, "clap.preset-load/2") == 0) {
    return &loadPreset;
  }
  const bool isWide = IS(Wide) && std::strcmp(id, CLAP_EXT_AUDIO_PORTS) == 0;
  return isWide ? &widePorts : DISTRHO::clap_plugin_get_extension(plugin, id);
}

static const clap_plugin_t* create(const clap_plugin_factory_t* factory, const clap_host_t* host, const char* id) {
  auto* plugin = const_cast<clap_plugin_t*>(DISTRHO::clap_create_plugin(factory, host, id));
  plugin->get_extension = extension;
  if (IS(Wide)) {
    plugin->process = [](const clap_plugin_t*, const clap_process_t* block) -> clap_process_status {
      if (block->audio_inputs->data64 != nullptr) {
        passWide(block->audio_inputs->data64, block->audio_outputs->data64, block->frames_count);
      }
      return CLAP_PROCESS_CONTINUE;
    };
  }
  return plugin;
}

static const clap_plugin_factory_t plugins = {DISTRHO::clap_get_plugin_count, DISTRHO::clap_get_plugin_descriptor, create};

DISTRHO_PLUGIN_EXPORT const clap_plugin_entry_t clap_entry = {
    CLAP_VERSION,
    DISTRHO::clap_plugin_entry_init,
    DISTRHO::clap_plugin_entry_deinit,
    [](const char* id) -> const void* {
      if (std::strcmp(id, "clap.preset-discovery-factory/2") == 0) {
        return &presets;
      }
      return std::strcmp(id, CLAP_PLUGIN_FACTORY_ID) == 0 ? &plugins : nullptr;
    },
};
