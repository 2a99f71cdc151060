<!-- The top 11 % of the window is left free for the text. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys"
        description="A keyboard for everyday writing, with suggested words and care phrases.">
  <!-- Yes and No are far apart, since a key is most easily mistaken for its neighbour. -->
  <code family="gold"/>
  <target id="page" x="0.066" y="0.200" width="0.108" height="0.148" label="Phrases" key="page"/>
  <target id="undo" x="0.190" y="0.200" width="0.108" height="0.148" label="Undo" key="undo"/>
  <target id="suggestion-1" x="0.314" y="0.200" width="0.108" height="0.148" key="suggestion"/>
  <target id="suggestion-2" x="0.438" y="0.200" width="0.108" height="0.148" key="suggestion"/>
  <target id="suggestion-3" x="0.562" y="0.200" width="0.108" height="0.148" key="suggestion"/>
  <target id="suggestion-4" x="0.686" y="0.200" width="0.108" height="0.148" key="suggestion"/>
  <target id="backspace" x="0.810" y="0.200" width="0.108" height="0.148" label="Delete" key="backspace"/>
  <target id="pause" x="0.934" y="0.200" width="0.108" height="0.148" label="Pause" key="pause"/>
  <target id="a" x="0.066" y="0.376" width="0.108" height="0.148" label="A" phrase="Yes"/>
  <target id="b" x="0.190" y="0.376" width="0.108" height="0.148" label="B" phrase="Call the nurse"
          does="call"/>
  <target id="c" x="0.314" y="0.376" width="0.108" height="0.148" label="C" phrase="Help me"
          does="call"/>
  <target id="d" x="0.438" y="0.376" width="0.108" height="0.148" label="D" phrase="I can't breathe"
          does="call"/>
  <target id="e" x="0.562" y="0.376" width="0.108" height="0.148" label="E" phrase="Suction, please"
          does="call"/>
  <target id="f" x="0.686" y="0.376" width="0.108" height="0.148" label="F" phrase="I am in pain"
          does="call"/>
  <target id="g" x="0.810" y="0.376" width="0.108" height="0.148" label="G" phrase="I feel sick"
          does="call"/>
  <target id="h" x="0.934" y="0.376" width="0.108" height="0.148" label="H" phrase="No"/>
  <target id="i" x="0.066" y="0.552" width="0.108" height="0.148" label="I" phrase="I need the toilet"/>
  <target id="j" x="0.190" y="0.552" width="0.108" height="0.148" label="J" phrase="I am thirsty"/>
  <target id="k" x="0.314" y="0.552" width="0.108" height="0.148" label="K" phrase="I am hungry"/>
  <target id="l" x="0.438" y="0.552" width="0.108" height="0.148" label="L" phrase="I am too hot"/>
  <target id="m" x="0.562" y="0.552" width="0.108" height="0.148" label="M" phrase="I am too cold"/>
  <target id="n" x="0.686" y="0.552" width="0.108" height="0.148" label="N" phrase="Turn me over"/>
  <target id="o" x="0.810" y="0.552" width="0.108" height="0.148" label="O" phrase="Sit me up"/>
  <target id="p" x="0.934" y="0.552" width="0.108" height="0.148" label="P" phrase="Lay me down"/>
  <target id="q" x="0.066" y="0.728" width="0.108" height="0.148" label="Q" phrase="I have an itch"/>
  <target id="r" x="0.190" y="0.728" width="0.108" height="0.148" label="R" phrase="Wipe my eyes"/>
  <target id="s" x="0.314" y="0.728" width="0.108" height="0.148" label="S" phrase="Wipe my mouth"/>
  <target id="t" x="0.438" y="0.728" width="0.108" height="0.148" label="T" phrase="I want to rest"/>
  <target id="u" x="0.562" y="0.728" width="0.108" height="0.148" label="U" phrase="Stop the flicker"
          does="rest"/>
  <target id="v" x="0.686" y="0.728" width="0.108" height="0.148" label="V" phrase="Please wait"/>
  <target id="w" x="0.810" y="0.728" width="0.108" height="0.148" label="W" phrase="Thank you"/>
  <target id="x" x="0.934" y="0.728" width="0.108" height="0.148" label="X" phrase="I love you"/>
  <target id="y" x="0.066" y="0.904" width="0.108" height="0.148" label="Y"/>
  <target id="z" x="0.190" y="0.904" width="0.108" height="0.148" label="Z"/>
  <target id="again" x="0.314" y="0.904" width="0.108" height="0.148" label="Again" key="again"/>
  <target id="space" x="0.438" y="0.904" width="0.108" height="0.148" label="Space" key="space"/>
  <target id="full-stop" x="0.562" y="0.904" width="0.108" height="0.148" label="."/>
  <target id="comma" x="0.686" y="0.904" width="0.108" height="0.148" label=","/>
  <target id="question" x="0.810" y="0.904" width="0.108" height="0.148" label="?"/>
  <target id="speak" x="0.934" y="0.904" width="0.108" height="0.148" label="Speak" key="speak"/>
</layout>
