<!-- The top tenth of each page is left free for its title or its text. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" title="Home" background="#0b0e13"
        keyboard="keyboard-en"
        description="The participant's own menu for a day: write, speak, drive, work a computer, call and rest.">
  <code family="gold"/>
  <!-- No target lies where the other pages have Home, or Wake, nor Drive where Forward is. A gaze that
       stays on Write lands on one letter, not between two, and after Yes or No it is on neither. -->
  <target id="write" x="0.225" y="0.43" width="0.136" height="0.28"
          icon="pencil" label="Write" opens="write"/>
  <target id="phrases" x="0.408" y="0.43" width="0.136" height="0.28"
          icon="bubble" label="Phrases" opens="phrases"/>
  <target id="computer" x="0.592" y="0.43" width="0.136" height="0.28"
          icon="monitor" label="Computer" opens="computer"/>
  <target id="drive" x="0.775" y="0.43" width="0.136" height="0.28"
          icon="wheel" label="Drive" opens="drive"/>
  <target id="call" x="0.225" y="0.78" width="0.136" height="0.28"
          icon="bell" label="Call" does="call"/>
  <target id="answer" x="0.408" y="0.78" width="0.136" height="0.28"
          label="Yes or No" opens="answer"/>
  <target id="rest" x="0.592" y="0.78" width="0.136" height="0.28"
          icon="moon" label="Rest" opens="rest"/>
  <target id="settings" x="0.775" y="0.78" width="0.136" height="0.28"
          icon="sliders" label="Settings" opens="settings"/>

  <page name="answer" background="#0b0e13">
    <target id="yes" x="0.19" y="0.6" width="0.24" height="0.44" label="Yes" phrase="Yes"/>
    <target id="no" x="0.81" y="0.6" width="0.24" height="0.44" label="No" phrase="No"/>
    <target id="home" x="0.066" y="0.2" width="0.108" height="0.148"
            icon="house" label="Home" opens="home"/>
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

  <!-- These pages work other programs, and need the output keys. Each cell holds its own target. -->
  <page name="computer">
    <target id="home" x="0.045" y="0.17" width="0.075" height="0.125"
            icon="house" label="Home" opens="home"/>
    <target id="back" x="0.045" y="0.32" width="0.075" height="0.125"
            icon="arrow-left" label="Back" pointer="back"/>
    <target id="type" x="0.045" y="0.47" width="0.075" height="0.125"
            icon="keyboard" label="Type" opens="type"/>
    <target id="edit" x="0.045" y="0.62" width="0.075" height="0.125" label="Edit" opens="edit"/>
    <target id="scroll" x="0.045" y="0.77" width="0.075" height="0.125" label="Scroll" opens="scroll"/>
    <target id="media" x="0.045" y="0.92" width="0.075" height="0.125" label="Media" opens="media"/>
    <target id="a1" x="0.19" y="0.17" width="0.075" height="0.125"
            label="A1" cell="A1" opens="point-left"/>
    <target id="b1" x="0.44" y="0.17" width="0.075" height="0.125"
            label="B1" cell="B1" opens="point-left"/>
    <target id="c1" x="0.69" y="0.17" width="0.075" height="0.125"
            label="C1" cell="C1" opens="point-right"/>
    <target id="d1" x="0.94" y="0.17" width="0.075" height="0.125"
            label="D1" cell="D1" opens="point-right"/>
    <target id="a2" x="0.19" y="0.42" width="0.075" height="0.125"
            label="A2" cell="A2" opens="point-left"/>
    <target id="b2" x="0.44" y="0.42" width="0.075" height="0.125"
            label="B2" cell="B2" opens="point-left"/>
    <target id="c2" x="0.69" y="0.42" width="0.075" height="0.125"
            label="C2" cell="C2" opens="point-right"/>
    <target id="d2" x="0.94" y="0.42" width="0.075" height="0.125"
            label="D2" cell="D2" opens="point-right"/>
    <target id="a3" x="0.19" y="0.67" width="0.075" height="0.125"
            label="A3" cell="A3" opens="point-left"/>
    <target id="b3" x="0.44" y="0.67" width="0.075" height="0.125"
            label="B3" cell="B3" opens="point-left"/>
    <target id="c3" x="0.69" y="0.67" width="0.075" height="0.125"
            label="C3" cell="C3" opens="point-right"/>
    <target id="d3" x="0.94" y="0.67" width="0.075" height="0.125"
            label="D3" cell="D3" opens="point-right"/>
    <target id="a4" x="0.19" y="0.92" width="0.075" height="0.125"
            label="A4" cell="A4" opens="point-left"/>
    <target id="b4" x="0.44" y="0.92" width="0.075" height="0.125"
            label="B4" cell="B4" opens="point-left"/>
    <target id="c4" x="0.69" y="0.92" width="0.075" height="0.125"
            label="C4" cell="C4" opens="point-right"/>
    <target id="d4" x="0.94" y="0.92" width="0.075" height="0.125"
            label="D4" cell="D4" opens="point-right"/>
  </page>

  <!-- While the grid is in one half of the screen, the keys are in the other. -->
  <page name="point-left">
    <target id="home" x="0.947" y="0.2" width="0.084" height="0.15"
            icon="house" label="Home" opens="home"/>
    <target id="back" x="0.947" y="0.376" width="0.084" height="0.15"
            icon="arrow-left" label="Back" pointer="back"/>
    <target id="scroll" x="0.947" y="0.552" width="0.084" height="0.15" label="Scroll" opens="scroll"/>
    <target id="drag" x="0.947" y="0.728" width="0.084" height="0.15"
            label="Drag from here" pointer="drag" opens="computer"/>
    <target id="drop" x="0.947" y="0.904" width="0.084" height="0.15"
            label="Drop here" pointer="drop" opens="computer"/>
    <target id="a1" x="0.555" y="0.2" width="0.084" height="0.15" label="A1" cell="A1"/>
    <target id="b1" x="0.653" y="0.2" width="0.084" height="0.15" label="B1" cell="B1"/>
    <target id="c1" x="0.751" y="0.2" width="0.084" height="0.15" label="C1" cell="C1"/>
    <target id="d1" x="0.849" y="0.2" width="0.084" height="0.15" label="D1" cell="D1"/>
    <target id="a2" x="0.555" y="0.376" width="0.084" height="0.15" label="A2" cell="A2"/>
    <target id="b2" x="0.653" y="0.376" width="0.084" height="0.15" label="B2" cell="B2"/>
    <target id="c2" x="0.751" y="0.376" width="0.084" height="0.15" label="C2" cell="C2"/>
    <target id="d2" x="0.849" y="0.376" width="0.084" height="0.15" label="D2" cell="D2"/>
    <target id="a3" x="0.555" y="0.552" width="0.084" height="0.15" label="A3" cell="A3"/>
    <target id="b3" x="0.653" y="0.552" width="0.084" height="0.15" label="B3" cell="B3"/>
    <target id="c3" x="0.751" y="0.552" width="0.084" height="0.15" label="C3" cell="C3"/>
    <target id="d3" x="0.849" y="0.552" width="0.084" height="0.15" label="D3" cell="D3"/>
    <target id="a4" x="0.555" y="0.728" width="0.084" height="0.15" label="A4" cell="A4"/>
    <target id="b4" x="0.653" y="0.728" width="0.084" height="0.15" label="B4" cell="B4"/>
    <target id="c4" x="0.751" y="0.728" width="0.084" height="0.15" label="C4" cell="C4"/>
    <target id="d4" x="0.849" y="0.728" width="0.084" height="0.15" label="D4" cell="D4"/>
    <target id="click" x="0.555" y="0.904" width="0.084" height="0.15"
            label="Click" pointer="click" opens="computer"/>
    <target id="click-type" x="0.653" y="0.904" width="0.084" height="0.15"
            label="Click and type" pointer="click" opens="type"/>
    <target id="double-click" x="0.751" y="0.904" width="0.084" height="0.15"
            label="Double click" pointer="double-click" opens="computer"/>
    <target id="right-click" x="0.849" y="0.904" width="0.084" height="0.15"
            label="Right click" pointer="right-click" opens="computer"/>
  </page>

  <page name="point-right">
    <target id="home" x="0.053" y="0.2" width="0.084" height="0.15"
            icon="house" label="Home" opens="home"/>
    <target id="back" x="0.053" y="0.376" width="0.084" height="0.15"
            icon="arrow-left" label="Back" pointer="back"/>
    <target id="scroll" x="0.053" y="0.552" width="0.084" height="0.15" label="Scroll" opens="scroll"/>
    <target id="drag" x="0.053" y="0.728" width="0.084" height="0.15"
            label="Drag from here" pointer="drag" opens="computer"/>
    <target id="drop" x="0.053" y="0.904" width="0.084" height="0.15"
            label="Drop here" pointer="drop" opens="computer"/>
    <target id="a1" x="0.151" y="0.2" width="0.084" height="0.15" label="A1" cell="A1"/>
    <target id="b1" x="0.249" y="0.2" width="0.084" height="0.15" label="B1" cell="B1"/>
    <target id="c1" x="0.347" y="0.2" width="0.084" height="0.15" label="C1" cell="C1"/>
    <target id="d1" x="0.445" y="0.2" width="0.084" height="0.15" label="D1" cell="D1"/>
    <target id="a2" x="0.151" y="0.376" width="0.084" height="0.15" label="A2" cell="A2"/>
    <target id="b2" x="0.249" y="0.376" width="0.084" height="0.15" label="B2" cell="B2"/>
    <target id="c2" x="0.347" y="0.376" width="0.084" height="0.15" label="C2" cell="C2"/>
    <target id="d2" x="0.445" y="0.376" width="0.084" height="0.15" label="D2" cell="D2"/>
    <target id="a3" x="0.151" y="0.552" width="0.084" height="0.15" label="A3" cell="A3"/>
    <target id="b3" x="0.249" y="0.552" width="0.084" height="0.15" label="B3" cell="B3"/>
    <target id="c3" x="0.347" y="0.552" width="0.084" height="0.15" label="C3" cell="C3"/>
    <target id="d3" x="0.445" y="0.552" width="0.084" height="0.15" label="D3" cell="D3"/>
    <target id="a4" x="0.151" y="0.728" width="0.084" height="0.15" label="A4" cell="A4"/>
    <target id="b4" x="0.249" y="0.728" width="0.084" height="0.15" label="B4" cell="B4"/>
    <target id="c4" x="0.347" y="0.728" width="0.084" height="0.15" label="C4" cell="C4"/>
    <target id="d4" x="0.445" y="0.728" width="0.084" height="0.15" label="D4" cell="D4"/>
    <target id="click" x="0.151" y="0.904" width="0.084" height="0.15"
            label="Click" pointer="click" opens="computer"/>
    <target id="click-type" x="0.249" y="0.904" width="0.084" height="0.15"
            label="Click and type" pointer="click" opens="type"/>
    <target id="double-click" x="0.347" y="0.904" width="0.084" height="0.15"
            label="Double click" pointer="double-click" opens="computer"/>
    <target id="right-click" x="0.445" y="0.904" width="0.084" height="0.15"
            label="Right click" pointer="right-click" opens="computer"/>
  </page>

  <page name="edit">
    <target id="home" x="0.066" y="0.645" width="0.108" height="0.122"
            icon="house" label="Home" opens="home"/>
    <target id="select-all" x="0.19" y="0.645" width="0.108" height="0.122"
            label="Select all" press="ctrl+a"/>
    <target id="cut" x="0.314" y="0.645" width="0.108" height="0.122" label="Cut" press="ctrl+x"/>
    <target id="copy" x="0.438" y="0.645" width="0.108" height="0.122" label="Copy" press="ctrl+c"/>
    <target id="paste" x="0.562" y="0.645" width="0.108" height="0.122" label="Paste" press="ctrl+v"/>
    <target id="take-back" x="0.686" y="0.645" width="0.108" height="0.122"
            label="Undo" press="ctrl+z"/>
    <target id="type" x="0.81" y="0.645" width="0.108" height="0.122"
            icon="keyboard" label="Type" opens="type"/>
    <target id="computer" x="0.934" y="0.645" width="0.108" height="0.122"
            icon="monitor" label="Point" opens="computer"/>
    <target id="escape" x="0.066" y="0.785" width="0.108" height="0.122" label="Escape" press="escape"/>
    <target id="tab" x="0.19" y="0.785" width="0.108" height="0.122" label="Tab" press="tab"/>
    <target id="back-tab" x="0.314" y="0.785" width="0.108" height="0.122"
            label="Tab back" press="shift+tab"/>
    <target id="line-start" x="0.438" y="0.785" width="0.108" height="0.122"
            label="Line start" press="home"/>
    <target id="arrow-up" x="0.562" y="0.785" width="0.108" height="0.122"
            icon="arrow-up" label="Up" press="up"/>
    <target id="line-end" x="0.686" y="0.785" width="0.108" height="0.122"
            label="Line end" press="end"/>
    <target id="delete-left" x="0.81" y="0.785" width="0.108" height="0.122"
            label="Delete left" press="backspace"/>
    <target id="delete-right" x="0.934" y="0.785" width="0.108" height="0.122"
            label="Delete right" press="delete"/>
    <target id="next-window" x="0.066" y="0.925" width="0.108" height="0.122"
            label="Other window" press="alt+tab"/>
    <target id="page-back" x="0.19" y="0.925" width="0.108" height="0.122"
            label="Page back" press="alt+left"/>
    <target id="address" x="0.314" y="0.925" width="0.108" height="0.122"
            label="Address bar" press="ctrl+l" opens="type"/>
    <target id="arrow-left" x="0.438" y="0.925" width="0.108" height="0.122"
            icon="arrow-left" label="Left" press="left"/>
    <target id="arrow-down" x="0.562" y="0.925" width="0.108" height="0.122"
            icon="arrow-down" label="Down" press="down"/>
    <target id="arrow-right" x="0.686" y="0.925" width="0.108" height="0.122"
            icon="arrow-right" label="Right" press="right"/>
    <target id="space-bar" x="0.81" y="0.925" width="0.108" height="0.122" label="Space" press="space"/>
    <target id="enter" x="0.934" y="0.925" width="0.108" height="0.122" label="Enter" press="enter"/>
  </page>

  <page name="media">
    <target id="home" x="0.066" y="0.925" width="0.108" height="0.122"
            icon="house" label="Home" opens="home"/>
    <target id="previous-track" x="0.19" y="0.925" width="0.108" height="0.122"
            label="Previous" press="previous-track"/>
    <target id="play" x="0.314" y="0.925" width="0.108" height="0.122"
            label="Play or pause" press="play"/>
    <target id="next-track" x="0.438" y="0.925" width="0.108" height="0.122"
            label="Next" press="next-track"/>
    <target id="mute" x="0.562" y="0.925" width="0.108" height="0.122" label="Mute" press="mute"/>
    <target id="volume-down" x="0.686" y="0.925" width="0.108" height="0.122"
            label="Quieter" press="volume-down" icon="minus"/>
    <target id="volume-up" x="0.81" y="0.925" width="0.108" height="0.122"
            label="Louder" press="volume-up" icon="plus"/>
    <target id="computer" x="0.934" y="0.925" width="0.108" height="0.122"
            icon="monitor" label="Point" opens="computer"/>
  </page>

  <!-- For reading: few targets, at the edge. -->
  <page name="scroll">
    <target id="home" x="0.955" y="0.17" width="0.075" height="0.133"
            icon="house" label="Home" opens="home"/>
    <target id="scroll-up" x="0.955" y="0.4" width="0.075" height="0.133"
            icon="arrow-up" label="Up" hold="wheel-up"/>
    <target id="scroll-down" x="0.955" y="0.69" width="0.075" height="0.133"
            icon="arrow-down" label="Down" hold="wheel-down"/>
    <target id="computer" x="0.955" y="0.92" width="0.075" height="0.133"
            icon="monitor" label="Point" opens="computer"/>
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
