<?xml version="1.0" encoding="UTF-8"?>
<!-- ZamEQ2. Its frequencies are linear, so their knobs are skewed. -->
<PAGConfig version="1.0">
  <plugin ref="ZamEQ2" version="1" id="com.zamaudio.ZamEQ2">
    <parameters>
      <parameter ref="Boost/Cut 1" type="float" />
      <parameter ref="Bandwidth 1" type="float" />
      <parameter ref="Frequency 1" type="float" />
      <parameter ref="Boost/Cut 2" type="float" />
      <parameter ref="Bandwidth 2" type="float" />
      <parameter ref="Frequency 2" type="float" />
      <parameter ref="Boost/Cut L" type="float" />
      <parameter ref="Frequency L" type="float" />
      <parameter ref="Boost/Cut H" type="float" />
      <parameter ref="Frequency H" type="float" />
      <parameter ref="Master Gain" type="float" />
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
          .master .name { margin-bottom: 10px; }
        </style>
        <div class="panel" style="position: relative; width: 460px; height: 448px; background: linear-gradient(160deg, #2b323f, #161a22); color: #f1f3f7;">
          <svg class="art" width="460" height="448" viewBox="0 -10 460 448" fill="none" stroke="#e9ecf1" stroke-linecap="round" stroke-linejoin="round">
            <rect x="14" y="56" width="102" height="368" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path transform="translate(65 76)" d="M-24 -6h14q10 0 14 6t20 6" stroke="#ff9f68" stroke-width="2.5" />
            <rect x="124" y="56" width="102" height="368" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path transform="translate(175 76)" d="M-24 6q16 0 19-8t10 0 19 8" stroke="#ffd966" stroke-width="2.5" />
            <rect x="234" y="56" width="102" height="368" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path transform="translate(285 76)" d="M-24 6q16 0 19-8t10 0 19 8" stroke="#7be08f" stroke-width="2.5" />
            <rect x="344" y="56" width="102" height="368" rx="8" fill="#000" fill-opacity="0.35" stroke="none" />
            <path transform="translate(395 76)" d="M-24 6q16 0 20-6t14-6h14" stroke="#6cc4ff" stroke-width="2.5" />
          </svg>
          <div class="title" style="position: absolute; left: 20px; top: 24px;">ZamEQ2</div>
          <div class="dial" style="position: absolute; left: 15px; top: 104px;">
            <PAGParameter ref="Boost/Cut L">
              <div class="name">Low shelf</div>
              <PAGRotarySlider size="64" color-accent="#ff9f68" color-fill="#3a4252" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 15px; top: 222px;">
            <PAGParameter ref="Frequency L">
              <div class="name">Frequency</div>
              <PAGRotarySlider size="52" color-accent="#ff9f68" color-fill="#3a4252" skew="0.25" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 125px; top: 104px;">
            <PAGParameter ref="Boost/Cut 1">
              <div class="name">Peak 1</div>
              <PAGRotarySlider size="64" color-accent="#ffd966" color-fill="#3a4252" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 125px; top: 222px;">
            <PAGParameter ref="Frequency 1">
              <div class="name">Frequency</div>
              <PAGRotarySlider size="52" color-accent="#ffd966" color-fill="#3a4252" skew="0.25" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 125px; top: 328px;">
            <PAGParameter ref="Bandwidth 1">
              <div class="name">Width</div>
              <PAGRotarySlider size="52" color-accent="#ffd966" color-fill="#3a4252" skew="0.6" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 235px; top: 104px;">
            <PAGParameter ref="Boost/Cut 2">
              <div class="name">Peak 2</div>
              <PAGRotarySlider size="64" color-accent="#7be08f" color-fill="#3a4252" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 235px; top: 222px;">
            <PAGParameter ref="Frequency 2">
              <div class="name">Frequency</div>
              <PAGRotarySlider size="52" color-accent="#7be08f" color-fill="#3a4252" skew="0.25" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 235px; top: 328px;">
            <PAGParameter ref="Bandwidth 2">
              <div class="name">Width</div>
              <PAGRotarySlider size="52" color-accent="#7be08f" color-fill="#3a4252" skew="0.6" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 345px; top: 104px;">
            <PAGParameter ref="Boost/Cut H">
              <div class="name">High shelf</div>
              <PAGRotarySlider size="64" color-accent="#6cc4ff" color-fill="#3a4252" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="dial" style="position: absolute; left: 345px; top: 222px;">
            <PAGParameter ref="Frequency H">
              <div class="name">Frequency</div>
              <PAGRotarySlider size="52" color-accent="#6cc4ff" color-fill="#3a4252" skew="0.25" />
              <div class="value"><PAGParameterValue /></div>
            </PAGParameter>
          </div>
          <div class="master" style="position: absolute; left: 200px; top: 13px;">
            <PAGParameter ref="Master Gain">
              <div class="name">Master gain<span class="reading"><PAGParameterValue /></span></div>
              <PAGLinearSlider width="246" height="22" valueBar="0" color-accent="#e9ecf1" color-fill="#3a4252" />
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
