<layout version="1" paradigm="cvep" bit-rate="120" study="grigoryan-2019"
        description="32 targets at 120 bit/s, for a fast monitor. From Grigoryan et al. 2019.">
  <code>100000111000010010001101100101101011101111001100010101001111110</code>
  <target id="A" x="0.08" y="0.23" width="0.095" height="0.168" shift="0" label="A"/>
  <target id="B" x="0.2" y="0.23" width="0.095" height="0.168" shift="2" label="B"/>
  <target id="C" x="0.32" y="0.23" width="0.095" height="0.168" shift="4" label="C"/>
  <target id="D" x="0.44" y="0.23" width="0.095" height="0.168" shift="6" label="D"/>
  <target id="E" x="0.56" y="0.23" width="0.095" height="0.168" shift="8" label="E"/>
  <target id="F" x="0.68" y="0.23" width="0.095" height="0.168" shift="10" label="F"/>
  <target id="G" x="0.8" y="0.23" width="0.095" height="0.168" shift="12" label="G"/>
  <target id="H" x="0.92" y="0.23" width="0.095" height="0.168" shift="14" label="H"/>
  <target id="I" x="0.08" y="0.44" width="0.095" height="0.168" shift="16" label="I"/>
  <target id="J" x="0.2" y="0.44" width="0.095" height="0.168" shift="18" label="J"/>
  <target id="K" x="0.32" y="0.44" width="0.095" height="0.168" shift="20" label="K"/>
  <target id="L" x="0.44" y="0.44" width="0.095" height="0.168" shift="22" label="L"/>
  <target id="M" x="0.56" y="0.44" width="0.095" height="0.168" shift="24" label="M"/>
  <target id="N" x="0.68" y="0.44" width="0.095" height="0.168" shift="26" label="N"/>
  <target id="O" x="0.8" y="0.44" width="0.095" height="0.168" shift="28" label="O"/>
  <target id="P" x="0.92" y="0.44" width="0.095" height="0.168" shift="30" label="P"/>
  <target id="Q" x="0.08" y="0.65" width="0.095" height="0.168" shift="32" label="Q"/>
  <target id="R" x="0.2" y="0.65" width="0.095" height="0.168" shift="34" label="R"/>
  <target id="S" x="0.32" y="0.65" width="0.095" height="0.168" shift="36" label="S"/>
  <target id="T" x="0.44" y="0.65" width="0.095" height="0.168" shift="38" label="T"/>
  <target id="U" x="0.56" y="0.65" width="0.095" height="0.168" shift="40" label="U"/>
  <target id="V" x="0.68" y="0.65" width="0.095" height="0.168" shift="42" label="V"/>
  <target id="W" x="0.8" y="0.65" width="0.095" height="0.168" shift="44" label="W"/>
  <target id="X" x="0.92" y="0.65" width="0.095" height="0.168" shift="46" label="X"/>
  <target id="Y" x="0.08" y="0.86" width="0.095" height="0.168" shift="48" label="Y"/>
  <target id="Z" x="0.2" y="0.86" width="0.095" height="0.168" shift="50" label="Z"/>
  <target id="space" x="0.32" y="0.86" width="0.095" height="0.168" shift="52" label="Space" key="space"/>
  <target id="full-stop" x="0.44" y="0.86" width="0.095" height="0.168" shift="54" label="."/>
  <target id="comma" x="0.56" y="0.86" width="0.095" height="0.168" shift="56" label=","/>
  <target id="question" x="0.68" y="0.86" width="0.095" height="0.168" shift="58" label="?"/>
  <target id="apostrophe" x="0.8" y="0.86" width="0.095" height="0.168" shift="60" label="'"/>
  <target id="backspace" x="0.92" y="0.86" width="0.095" height="0.168" shift="62" label="Delete" key="backspace"/>
</layout>
