<?xml version="1.0" encoding="UTF-8"?>
<!-- The built-in delay. The picture follows its feedback, and shows ping-pong. -->
<PAGConfig version="1.0">
  <plugin ref="Delay" version="1" id="builtin:delay">
    <parameters>
      <parameter ref="note" type="float" />
      <parameter ref="time" type="float" />
      <parameter ref="feedback" type="float" />
      <parameter ref="ping-pong" type="switch" />
      <parameter ref="low-cut" type="float" />
      <parameter ref="high-cut" type="float" />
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
          .echo { transform-origin: 0 116px; }
        </style>
        <div class="panel" style="position: relative; width: 440px; height: 442px; background: linear-gradient(160deg, #123c3c, #0c1f24); color: #f1f3f7;">
          <svg class="art" width="440" height="442" fill="none" stroke="#4fe0c4" stroke-linecap="round" stroke-linejoin="round">
            <rect x="20" y="68" width="270" height="96" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path d="M32 116H278" stroke-opacity="0.25" />
            <path d="M38 80V152" stroke="#f1f3f7" stroke-width="6" />
            <path class="echo" id="echo1" d="M71 80V152" stroke-width="6" />
            <path class="echo" id="echo2" d="M104 80V152" stroke-width="6" />
            <path class="echo" id="echo3" d="M137 80V152" stroke-width="6" />
            <path class="echo" id="echo4" d="M170 80V152" stroke-width="6" />
            <path class="echo" id="echo5" d="M203 80V152" stroke-width="6" />
            <path class="echo" id="echo6" d="M236 80V152" stroke-width="6" />
            <path class="echo" id="echo7" d="M269 80V152" stroke-width="6" />
            <path d="M20 318H420" stroke-opacity="0.2" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 14px;">Delay</div>
          <div class="list" style="position: absolute; left: 290px; top: 12px;">
            <PAGParameter ref="note">
              <PAGSelect width="130" height="44" color-accent="#4fe0c4" color-fill="#1f4f50" />
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 310px; top: 68px;">
            <PAGParameter ref="mix">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="64" color-accent="#4fe0c4" color-fill="#1f4f50" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 70px; top: 188px;">
            <PAGParameter ref="time">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#4fe0c4" color-fill="#1f4f50" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 270px; top: 188px;">
            <PAGParameter ref="feedback">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="72" color-accent="#4fe0c4" color-fill="#1f4f50" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 36px; top: 330px;">
            <PAGParameter ref="low-cut">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="52" color-accent="#4fe0c4" color-fill="#1f4f50" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 170px; top: 330px;">
            <PAGParameter ref="high-cut">
              <div class="name"><PAGParameterName /></div>
              <PAGRotarySlider size="52" color-accent="#4fe0c4" color-fill="#1f4f50" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="switch" style="position: absolute; left: 304px; top: 354px;">
            <PAGParameter ref="ping-pong">
              <PAGButton width="100" height="44" text="Ping-pong" color-accent="#4fe0c4" color-fill="#1f4f50" />
            </PAGParameter>
          </div>
        </div>
      </view>
    </views>
    <script type="text/javascript"><![CDATA[
      pluginModel.setExternalListener({
        parameterChanged() {
          const value = (ref) => pluginModel.getParameter(ref)?.value ?? 0;
          for (let echo = 1; echo <= 7; echo += 1) {
            const side = value("ping-pong") > 0.5 ? `translateY(${echo % 2 ? -18 : 18}px) scaleY(0.5)` : "";
            pluginModel.setStyle(`#echo${echo}`, "transform", `${side} scaleY(${0.9 * value("feedback") ** ((echo - 1) / 2)})`);
          }
        },
        bypassChanged(on) {
          pluginModel.setClass(".panel", "bypassed", on);
        },
      });
    ]]></script>
  </plugin>
</PAGConfig>
