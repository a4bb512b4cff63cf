<?xml version="1.0" encoding="UTF-8"?>
<!-- The built-in limiter. The picture follows its gain and its ceiling. -->
<PAGConfig version="1.0">
  <plugin ref="Limiter" version="1" id="builtin:limiter">
    <parameters>
      <parameter ref="gain" type="float" />
      <parameter ref="ceiling" type="float" />
      <parameter ref="release" type="float" />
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
          .signal { transform-origin: 0 150px; }
          .lid { transform-origin: 0 66px; }
        </style>
        <div class="panel" style="position: relative; width: 400px; height: 300px; background: linear-gradient(160deg, #46201f, #1f1113); color: #f1f3f7;">
          <svg class="art" width="400" height="300" fill="none" stroke="#ff8a6b" stroke-linecap="round" stroke-linejoin="round">
            <rect x="220" y="62" width="160" height="96" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path class="signal" d="M230 150l12-26 9 14 13-52 11 40 10-18 12 30 13-56 12 46 10-22 12 26 12-34 14 52Z" fill="#ff8a6b" fill-opacity="0.3" stroke-width="2" />
            <rect class="lid" x="226" y="66" width="148" height="84" fill="#200f10" fill-opacity="0.85" stroke="none" />
            <path class="ceiling" d="M228 66H372" stroke="#f1f3f7" stroke-width="2" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">Limiter</div>
          <div class="dial" style="position: absolute; left: 10px; top: 60px;">
            <PAGParameter ref="gain">
              <div class="name"><PAGParameterName /></div>
              <PAGLinearSlider width="44" height="176" color-accent="#ff8a6b" color-fill="#5a302e" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 106px; top: 60px;">
            <PAGParameter ref="ceiling">
              <div class="name"><PAGParameterName /></div>
              <PAGLinearSlider width="44" height="176" color-accent="#ff8a6b" color-fill="#5a302e" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 250px; top: 172px;">
            <PAGParameter ref="release">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="64" color-accent="#ff8a6b" color-fill="#5a302e" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
        </div>
      </view>
    </views>
    <script type="text/javascript"><![CDATA[
      pluginModel.setExternalListener({
        parameterChanged() {
          const value = (ref) => pluginModel.getParameter(ref)?.value ?? 0;
          const drop = 8 + 56 * (1 - value("ceiling"));
          pluginModel.setStyle(".signal", "transform", `scaleY(${0.6 + 0.6 * value("gain")})`);
          pluginModel.setStyle(".lid", "transform", `scaleY(${drop / 84})`);
          pluginModel.setStyle(".ceiling", "transform", `translateY(${drop}px)`);
        },
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
