<?xml version="1.0" encoding="UTF-8"?>
<PAGConfig version="1.0">
  <plugin ref="Probe" version="1" id="test.foldback.Probe">
    <parameters>
      <parameter ref="Gain" type="float" />
      <parameter ref="Mode" type="switch">
        <step value="0" />
        <step value="0.25" label="Tempo" />
      </parameter>
    </parameters>
    <views>
      <view lang="pag-jsx" name="Back">Nothing here</view>
      <view lang="pag-jsx" name="Front" default="1">
        <div class="panel" style="position: relative; width: 300px; height: 200px;">
          <PAGImage ref="dot" />
          <p>Größe&#160;© A &amp; B<br />two<hr /></p>
          <div style="position: absolute; left: 10px; top: 60px;">
            <PAGParameter ref="Gain">
              <div><PAGParameterName /></div>
              <PAGRotarySlider size="50" color-accent="#AABBCC" inverted="1" />
            </PAGParameter>
          </div>
          <PAGParameter ref="Mode"><PAGSelect /></PAGParameter>
        </div>
      </view>
    </views>
    <images>
      <image ref="dot">iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==</image>
    </images>
    <script type="text/javascript"><![CDATA[if (1 < 2 && 2 > 1) pluginModel.setText("p", "x");]]></script>
  </plugin>
</PAGConfig>
