<!-- The top tenth of each page is left free for its title or its text. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" title="Home" background="#0b0e13"
        description="The participant's own menu, for a whole day: write, speak, drive, call and rest.">
  <code family="gold"/>
  <!-- No target lies where the other pages have Home, or where Wake is. -->
  <target id="write" x="0.265" y="0.37" width="0.2" height="0.28"
          icon="pencil" label="Write" opens="write"/>
  <target id="phrases" x="0.5" y="0.37" width="0.2" height="0.28"
          icon="bubble" label="Phrases" opens="phrases"/>
  <target id="drive" x="0.735" y="0.37" width="0.2" height="0.28"
          icon="wheel" label="Drive" opens="drive"/>
  <target id="call" x="0.265" y="0.71" width="0.2" height="0.28"
          icon="bell" label="Call" does="call"/>
  <target id="rest" x="0.5" y="0.71" width="0.2" height="0.28" icon="moon" label="Rest" opens="rest"/>
  <target id="settings" x="0.735" y="0.71" width="0.2" height="0.28"
          icon="sliders" label="Settings" opens="settings"/>

  <page name="write" background="#0b0e13">
    <target id="home" x="0.066" y="0.2" width="0.108" height="0.148"
            icon="house" label="Home" opens="home"/>
    <target id="undo" x="0.190" y="0.200" width="0.108" height="0.148" label="Undo" key="undo"/>
    <target id="suggestion-1" x="0.314" y="0.200" width="0.108" height="0.148" key="suggestion"/>
    <target id="suggestion-2" x="0.438" y="0.200" width="0.108" height="0.148" key="suggestion"/>
    <target id="suggestion-3" x="0.562" y="0.200" width="0.108" height="0.148" key="suggestion"/>
    <target id="suggestion-4" x="0.686" y="0.200" width="0.108" height="0.148" key="suggestion"/>
    <target id="backspace" x="0.810" y="0.200" width="0.108" height="0.148" label="Delete" key="backspace"/>
    <target id="rest" x="0.934" y="0.2" width="0.108" height="0.148"
            icon="moon" label="Rest" opens="rest"/>
    <target id="a" x="0.066" y="0.376" width="0.108" height="0.148" label="A"/>
    <target id="b" x="0.190" y="0.376" width="0.108" height="0.148" label="B"/>
    <target id="c" x="0.314" y="0.376" width="0.108" height="0.148" label="C"/>
    <target id="d" x="0.438" y="0.376" width="0.108" height="0.148" label="D"/>
    <target id="e" x="0.562" y="0.376" width="0.108" height="0.148" label="E"/>
    <target id="f" x="0.686" y="0.376" width="0.108" height="0.148" label="F"/>
    <target id="g" x="0.810" y="0.376" width="0.108" height="0.148" label="G"/>
    <target id="h" x="0.934" y="0.376" width="0.108" height="0.148" label="H"/>
    <target id="i" x="0.066" y="0.552" width="0.108" height="0.148" label="I"/>
    <target id="j" x="0.190" y="0.552" width="0.108" height="0.148" label="J"/>
    <target id="k" x="0.314" y="0.552" width="0.108" height="0.148" label="K"/>
    <target id="l" x="0.438" y="0.552" width="0.108" height="0.148" label="L"/>
    <target id="m" x="0.562" y="0.552" width="0.108" height="0.148" label="M"/>
    <target id="n" x="0.686" y="0.552" width="0.108" height="0.148" label="N"/>
    <target id="o" x="0.810" y="0.552" width="0.108" height="0.148" label="O"/>
    <target id="p" x="0.934" y="0.552" width="0.108" height="0.148" label="P"/>
    <target id="q" x="0.066" y="0.728" width="0.108" height="0.148" label="Q"/>
    <target id="r" x="0.190" y="0.728" width="0.108" height="0.148" label="R"/>
    <target id="s" x="0.314" y="0.728" width="0.108" height="0.148" label="S"/>
    <target id="t" x="0.438" y="0.728" width="0.108" height="0.148" label="T"/>
    <target id="u" x="0.562" y="0.728" width="0.108" height="0.148" label="U"/>
    <target id="v" x="0.686" y="0.728" width="0.108" height="0.148" label="V"/>
    <target id="w" x="0.810" y="0.728" width="0.108" height="0.148" label="W"/>
    <target id="x" x="0.934" y="0.728" width="0.108" height="0.148" label="X"/>
    <target id="y" x="0.066" y="0.904" width="0.108" height="0.148" label="Y"/>
    <target id="z" x="0.190" y="0.904" width="0.108" height="0.148" label="Z"/>
    <target id="again" x="0.314" y="0.904" width="0.108" height="0.148" label="Again" key="again"/>
    <target id="space" x="0.438" y="0.904" width="0.108" height="0.148" label="Space" key="space"/>
    <target id="full-stop" x="0.562" y="0.904" width="0.108" height="0.148" label="."/>
    <target id="comma" x="0.686" y="0.904" width="0.108" height="0.148" label=","/>
    <target id="question" x="0.810" y="0.904" width="0.108" height="0.148" label="?"/>
    <target id="speak" x="0.934" y="0.904" width="0.108" height="0.148" label="Speak" key="speak"/>
  </page>

  <page name="phrases" title="Phrases" background="#0b0e13">
    <!-- Yes and No are far apart, since a key is most easily mistaken for its neighbour. -->
    <target id="home" x="0.085" y="0.215" width="0.145" height="0.185"
            icon="house" label="Home" opens="home"/>
    <target id="yes" x="0.251" y="0.215" width="0.145" height="0.185" label="Yes" phrase="Yes"/>
    <target id="thanks" x="0.417" y="0.215" width="0.145" height="0.185"
            label="Thank you" phrase="Thank you"/>
    <target id="love" x="0.583" y="0.215" width="0.145" height="0.185"
            label="I love you" phrase="I love you"/>
    <target id="wait" x="0.749" y="0.215" width="0.145" height="0.185"
            label="Please wait" phrase="Please wait"/>
    <target id="no" x="0.915" y="0.215" width="0.145" height="0.185" label="No" phrase="No"/>
    <target id="nurse" x="0.085" y="0.435" width="0.145" height="0.185"
            label="Call the nurse" phrase="Call the nurse" does="call"/>
    <target id="toilet" x="0.251" y="0.435" width="0.145" height="0.185"
            label="I need the toilet" phrase="I need the toilet"/>
    <target id="thirsty" x="0.417" y="0.435" width="0.145" height="0.185"
            label="I am thirsty" phrase="I am thirsty"/>
    <target id="hungry" x="0.583" y="0.435" width="0.145" height="0.185"
            label="I am hungry" phrase="I am hungry"/>
    <target id="itch" x="0.749" y="0.435" width="0.145" height="0.185"
            label="I have an itch" phrase="I have an itch"/>
    <target id="help" x="0.915" y="0.435" width="0.145" height="0.185"
            label="Help me" phrase="Help me" does="call"/>
    <target id="breathe" x="0.085" y="0.655" width="0.145" height="0.185"
            label="I can't breathe" phrase="I can't breathe" does="call"/>
    <target id="turn" x="0.251" y="0.655" width="0.145" height="0.185"
            label="Turn me over" phrase="Turn me over"/>
    <target id="sit" x="0.417" y="0.655" width="0.145" height="0.185"
            label="Sit me up" phrase="Sit me up"/>
    <target id="lay" x="0.583" y="0.655" width="0.145" height="0.185"
            label="Lay me down" phrase="Lay me down"/>
    <target id="sick" x="0.749" y="0.655" width="0.145" height="0.185"
            label="I feel sick" phrase="I feel sick" does="call"/>
    <target id="suction" x="0.915" y="0.655" width="0.145" height="0.185"
            label="Suction, please" phrase="Suction, please" does="call"/>
    <target id="pain" x="0.085" y="0.875" width="0.145" height="0.185"
            label="I am in pain" phrase="I am in pain" does="call"/>
    <target id="hot" x="0.251" y="0.875" width="0.145" height="0.185"
            label="I am too hot" phrase="I am too hot"/>
    <target id="cold" x="0.417" y="0.875" width="0.145" height="0.185"
            label="I am too cold" phrase="I am too cold"/>
    <target id="eyes" x="0.583" y="0.875" width="0.145" height="0.185"
            label="Wipe my eyes" phrase="Wipe my eyes"/>
    <target id="mouth" x="0.749" y="0.875" width="0.145" height="0.185"
            label="Wipe my mouth" phrase="Wipe my mouth"/>
    <target id="stop" x="0.915" y="0.875" width="0.145" height="0.185"
            label="Stop the flicker" phrase="Stop the flicker" does="rest"/>
  </page>

  <page name="drive" title="Drive">
    <target id="home" x="0.066" y="0.2" width="0.108" height="0.148"
            icon="house" label="Home" opens="home"/>
    <target id="forward" x="0.5" y="0.2" width="0.108" height="0.148"
            icon="arrow-up" label="Forward" action="forward"/>
    <target id="right" x="0.934" y="0.55" width="0.108" height="0.148"
            icon="arrow-right" label="Right" action="right"/>
    <target id="backward" x="0.5" y="0.9" width="0.108" height="0.148"
            icon="arrow-down" label="Back" action="backward"/>
    <target id="left" x="0.066" y="0.55" width="0.108" height="0.148"
            icon="arrow-left" label="Left" action="left"/>
  </page>

  <page name="settings" title="Settings" background="#0b0e13">
    <target id="home" x="0.066" y="0.2" width="0.108" height="0.148"
            icon="house" label="Home" opens="home"/>
    <target id="slower" x="0.35" y="0.3" width="0.12" height="0.19"
            icon="minus" label="Slower" does="slower"/>
    <target id="faster" x="0.65" y="0.3" width="0.12" height="0.19"
            icon="plus" label="Faster" does="faster"/>
    <target id="fainter" x="0.35" y="0.55" width="0.12" height="0.19"
            icon="minus" label="Fainter" does="fainter"/>
    <target id="stronger" x="0.65" y="0.55" width="0.12" height="0.19"
            icon="plus" label="Stronger" does="stronger"/>
    <target id="quieter" x="0.35" y="0.8" width="0.12" height="0.19"
            icon="minus" label="Quieter" does="quieter"/>
    <target id="louder" x="0.65" y="0.8" width="0.12" height="0.19"
            icon="plus" label="Louder" does="louder"/>
    <target id="recalibrate" x="0.934" y="0.2" width="0.108" height="0.148"
            label="Calibrate again" opens="recalibrate"/>
  </page>

  <page name="recalibrate" background="#0b0e13"
        title="Calibrating takes up to two minutes. You cannot call meanwhile.">
    <target id="home" x="0.066" y="0.2" width="0.108" height="0.148"
            icon="house" label="Home" opens="home"/>
    <target id="back" x="0.3" y="0.62" width="0.2" height="0.28"
            icon="arrow-left" label="Not now" opens="settings"/>
    <target id="start" x="0.7" y="0.62" width="0.2" height="0.28"
            icon="arrow-right" label="Calibrate" does="recalibrate"/>
  </page>

  <page name="rest" role="rest" title="Resting. To wake, look at the square.">
    <target id="stir" x="0.955" y="0.5" width="0.075" height="0.133"
            dark="#14181e" light="#808996" outline="#39414d" opens="waking"/>
  </page>

  <page name="waking" role="waking" title="Look at Wake to go on.">
    <!-- Neither lies in the middle, where someone who is watching the video would look. -->
    <target id="wake" x="0.085" y="0.36" width="0.14" height="0.24"
            icon="sun" label="Wake" opens="home"/>
    <target id="call" x="0.085" y="0.76" width="0.14" height="0.24"
            icon="bell" label="Call" does="call"/>
  </page>
</layout>
