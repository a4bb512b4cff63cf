<?xml version="1.0" encoding="UTF-8"?>
<!-- ZaMaximX2. As VST2 it has no meters, so they come last. -->
<PAGConfig version="1.0">
  <plugin ref="ZaMaximX2" version="1" id="com.zamaudio.ZaMaximX2">
    <parameters>
      <parameter ref="Release" type="float" />
      <parameter ref="Output Ceiling" type="float" />
      <parameter ref="Threshold" type="float" />
      <parameter ref="Gain Reduction" type="float" />
      <parameter ref="Output Level" type="float" />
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
          .reading { float: right; letter-spacing: 0; text-transform: none; }
        </style>
        <div class="panel" style="position: relative; width: 420px; height: 310px; background: linear-gradient(160deg, #421c38, #1c101c); color: #f1f3f7;">
          <svg class="art" width="420" height="310" fill="none" stroke="#ff7ac2" stroke-linecap="round" stroke-linejoin="round">
            <rect x="226" y="190" width="178" height="100" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path d="M20 48H400" stroke-opacity="0.3" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">ZaMaximX2</div>
          <div class="dial" style="position: absolute; left: 14px; top: 64px;">
            <PAGParameter ref="Threshold">
              <div class="name"><PAGParameterName /></div>
              <PAGLinearSlider width="44" height="180" color-accent="#ff7ac2" color-fill="#562c4b" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 114px; top: 64px;">
            <PAGParameter ref="Output Ceiling">
              <div class="name">Ceiling</div>
              <PAGLinearSlider width="44" height="180" color-accent="#ff7ac2" color-fill="#562c4b" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 265px; top: 64px;">
            <PAGParameter ref="Release">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="68" color-accent="#ff7ac2" color-fill="#562c4b" skew="0.5" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="meter" style="position: absolute; left: 238px; top: 198px;">
            <PAGParameter ref="Gain Reduction">
              <div class="name">Reduction<span class="reading"><PAGParameterValue /></span></div>
              <PAGMeter width="154" height="10" color-accent="#ffab66" color-fill="#562c4b" />
            </PAGParameter>
          </div>
          <div class="meter" style="position: absolute; left: 238px; top: 242px;">
            <PAGParameter ref="Output Level">
              <div class="name">Output<span class="reading"><PAGParameterValue /></span></div>
              <PAGMeter width="154" height="10" color-accent="#3ddc84" color-fill="#562c4b" />
            </PAGParameter>
          </div>
        </div>
      </view>
    </views>
    <script type="text/javascript"><![CDATA[
      pluginModel.setExternalListener({
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
