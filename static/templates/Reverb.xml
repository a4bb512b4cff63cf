<?xml version="1.0" encoding="UTF-8"?>
<!-- The built-in reverb. The picture follows its pre-delay and its decay. -->
<PAGConfig version="1.0">
  <plugin ref="Reverb" version="1" id="builtin:reverb">
    <parameters>
      <parameter ref="type" type="float" />
      <parameter ref="decay" type="float" />
      <parameter ref="predelay" type="float" />
      <parameter ref="damping" type="float" />
      <parameter ref="low-cut" type="float" />
      <parameter ref="high-cut" type="float" />
      <parameter ref="width" type="float" />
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
          .tail { vector-effect: non-scaling-stroke; }
        </style>
        <div class="panel" style="position: relative; width: 440px; height: 442px; background: linear-gradient(160deg, #2a2350, #15132b); color: #f1f3f7;">
          <svg class="art" width="440" height="442" fill="none" stroke="#b69cff" stroke-linecap="round" stroke-linejoin="round">
            <rect x="20" y="68" width="270" height="96" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path d="M32 152V82" stroke="#f1f3f7" stroke-width="3" />
            <path class="tail" d="M40 152V92C90 140 160 150 278 152Z" fill="#b69cff" fill-opacity="0.3" stroke-width="2" />
            <path d="M20 318H420" stroke-opacity="0.2" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">Reverb</div>
          <div class="list" style="position: absolute; left: 290px; top: 12px;">
            <PAGParameter ref="type">
              <PAGSelect width="130" height="44" color-accent="#b69cff" color-fill="#37315f" />
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 310px; top: 68px;">
            <PAGParameter ref="mix">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="64" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 36px; top: 194px;">
            <PAGParameter ref="predelay">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="60" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 170px; top: 188px;">
            <PAGParameter ref="decay">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 304px; top: 194px;">
            <PAGParameter ref="damping">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="60" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 36px; top: 330px;">
            <PAGParameter ref="low-cut">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="52" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 170px; top: 330px;">
            <PAGParameter ref="high-cut">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="52" color-accent="#b69cff" color-fill="#37315f" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 304px; top: 330px;">
            <PAGParameter ref="width">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="52" color-accent="#b69cff" color-fill="#37315f" />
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
          const start = 36 + 50 * value("predelay");
          const length = (0.15 + 0.85 * value("decay")) * (280 - start);
          pluginModel.setStyle(".tail", "transform", `translateX(${start}px) scaleX(${length / 238}) translateX(-40px)`);
        },
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
