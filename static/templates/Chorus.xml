<?xml version="1.0" encoding="UTF-8"?>
<!-- The built-in chorus. The picture follows its depth. -->
<PAGConfig version="1.0">
  <plugin ref="Chorus" version="1" id="builtin:chorus">
    <parameters>
      <parameter ref="rate" type="float" />
      <parameter ref="depth" type="float" />
      <parameter ref="mix" type="float" />
    </parameters>
    <views>
      <view lang="pag-jsx" name="Front" default="1">
        <style>
          .panel { overflow: hidden; font-size: 13px; line-height: 18px; }
          .title { font-size: 20px; font-weight: 300; letter-spacing: 0.22em; line-height: 28px; text-transform: uppercase; white-space: nowrap; }
          .dial { width: 100px; text-align: center; white-space: nowrap; }
          .name { margin-bottom: 6px; font-size: 11px; font-weight: 600; letter-spacing: 0.08em; opacity: 0.7; text-transform: uppercase; }
          .value { margin-top: 2px; }
          .bypassed .art { opacity: 0.25; }
        </style>
        <div class="panel" style="position: relative; width: 388px; height: 290px; background: linear-gradient(160deg, #14345c, #0d1a30); color: #f1f3f7;">
          <svg class="art" width="388" height="290" fill="none" stroke="#6cc4ff" stroke-linecap="round" stroke-linejoin="round">
            <rect x="20" y="56" width="348" height="96" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path id="early" d="M44 104q18.75 -60 37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0" stroke-opacity="0.6" stroke-width="2" />
            <path id="late" d="M44 104q18.75 -60 37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0" stroke-opacity="0.6" stroke-width="2" />
            <path id="dry" d="M44 104q18.75 -60 37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0t37.5 0" stroke="#f1f3f7" stroke-width="2" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">Chorus</div>
          <div class="dial" style="position: absolute; left: 24px; top: 168px;">
            <PAGParameter ref="rate">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="68" color-accent="#6cc4ff" color-fill="#22456f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 144px; top: 168px;">
            <PAGParameter ref="depth">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="68" color-accent="#6cc4ff" color-fill="#22456f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 264px; top: 168px;">
            <PAGParameter ref="mix">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="68" color-accent="#6cc4ff" color-fill="#22456f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
        </div>
      </view>
    </views>
    <script type="text/javascript"><![CDATA[
      pluginModel.setExternalListener({
        parameterChanged() {
          const shift = 16 * (pluginModel.getParameter("depth")?.value ?? 0);
          pluginModel.setStyle("#early", "transform", `translateX(${-shift}px)`);
          pluginModel.setStyle("#late", "transform", `translateX(${shift}px)`);
        },
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
