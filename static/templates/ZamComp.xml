<?xml version="1.0" encoding="UTF-8"?>
<!-- ZamComp. The picture follows its threshold and its ratio. As VST2 it has no meters, so they come last. -->
<PAGConfig version="1.0">
  <plugin ref="ZamComp" version="1" id="com.zamaudio.ZamComp">
    <parameters>
      <parameter ref="Attack" type="float" />
      <parameter ref="Release" type="float" />
      <parameter ref="Knee" type="float" />
      <parameter ref="Ratio" type="float" />
      <parameter ref="Threshold" type="float" />
      <parameter ref="Makeup" type="float" />
      <parameter ref="Slew" type="float" />
      <parameter ref="Sidechain" type="switch" />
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
          .below, .above { transform-origin: 28px 174px; vector-effect: non-scaling-stroke; }
        </style>
        <div class="panel" style="position: relative; width: 460px; height: 400px; background: linear-gradient(160deg, #3a3220, #1a1712); color: #f1f3f7;">
          <svg class="art" width="460" height="400" fill="none" stroke="#ffc857" stroke-linecap="round" stroke-linejoin="round">
            <rect x="20" y="66" width="116" height="116" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path d="M28 174 128 74" stroke="#f1f3f7" stroke-dasharray="2 5" stroke-opacity="0.4" />
            <path class="below" d="M28 174 128 74" stroke-width="2.5" />
            <path class="above" d="M28 174 128 74" stroke-width="2.5" />
            <path d="M20 316H440" stroke-opacity="0.2" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">ZamComp</div>
          <div class="switch" style="position: absolute; left: 330px; top: 12px;">
            <PAGParameter ref="Sidechain">
              <PAGButton width="110" height="44" text="Side-chain" color-accent="#ffc857" color-fill="#4d432c" />
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 146px; top: 66px;">
            <PAGParameter ref="Threshold">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#ffc857" color-fill="#4d432c" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 248px; top: 66px;">
            <PAGParameter ref="Ratio">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#ffc857" color-fill="#4d432c" skew="0.5" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 350px; top: 66px;">
            <PAGParameter ref="Makeup">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#ffc857" color-fill="#4d432c" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 20px; top: 202px;">
            <PAGParameter ref="Attack">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="56" color-accent="#ffc857" color-fill="#4d432c" skew="0.4" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 127px; top: 202px;">
            <PAGParameter ref="Release">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="56" color-accent="#ffc857" color-fill="#4d432c" skew="0.5" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 233px; top: 202px;">
            <PAGParameter ref="Knee">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="56" color-accent="#ffc857" color-fill="#4d432c" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 340px; top: 202px;">
            <PAGParameter ref="Slew">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="56" color-accent="#ffc857" color-fill="#4d432c" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="meter" style="position: absolute; left: 20px; top: 338px;">
            <PAGParameter ref="Gain Reduction">
              <div class="name">Reduction<span class="reading"><PAGParameterValue /></span></div>
              <PAGMeter width="200" height="10" color-accent="#ffab66" color-fill="#4d432c" />
            </PAGParameter>
          </div>
          <div class="meter" style="position: absolute; left: 240px; top: 338px;">
            <PAGParameter ref="Output Level">
              <div class="name">Output<span class="reading"><PAGParameterValue /></span></div>
              <PAGMeter width="200" height="10" color-accent="#3ddc84" color-fill="#4d432c" />
            </PAGParameter>
          </div>
        </div>
      </view>
    </views>
    <script type="text/javascript"><![CDATA[
      pluginModel.setExternalListener({
        parameterChanged() {
          const value = (ref) => pluginModel.getParameter(ref)?.value ?? 0;
          const [knee, ratio] = [value("Threshold"), 1 + 19 * value("Ratio")];
          pluginModel.setStyle(".below", "transform", `scale(${knee})`);
          pluginModel.setStyle(".above", "transform", `translate(${100 * knee}px, ${-100 * knee}px) scale(${1 - knee}, ${(1 - knee) / ratio})`);
        },
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
