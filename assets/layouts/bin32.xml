<layout version="1" paradigm="cvep" bit-rate="60" study="bin-2011" reference="U"
        description="32 targets ringed by 28 that only flicker. From Bin et al. 2011.">
  <code>100000111000010010001101100101101011101111001100010101001111110</code>
  <target id="A" x="0.164" y="0.325" width="0.0864" height="0.129" shift="0" label="A"/>
  <target id="B" x="0.26" y="0.325" width="0.0864" height="0.129" shift="2" label="B"/>
  <target id="C" x="0.356" y="0.325" width="0.0864" height="0.129" shift="4" label="C"/>
  <target id="D" x="0.452" y="0.325" width="0.0864" height="0.129" shift="6" label="D"/>
  <target id="E" x="0.548" y="0.325" width="0.0864" height="0.129" shift="8" label="E"/>
  <target id="F" x="0.644" y="0.325" width="0.0864" height="0.129" shift="10" label="F"/>
  <target id="G" x="0.74" y="0.325" width="0.0864" height="0.129" shift="12" label="G"/>
  <target id="H" x="0.836" y="0.325" width="0.0864" height="0.129" shift="14" label="H"/>
  <target id="I" x="0.164" y="0.4683" width="0.0864" height="0.129" shift="16" label="I"/>
  <target id="J" x="0.26" y="0.4683" width="0.0864" height="0.129" shift="18" label="J"/>
  <target id="K" x="0.356" y="0.4683" width="0.0864" height="0.129" shift="20" label="K"/>
  <target id="L" x="0.452" y="0.4683" width="0.0864" height="0.129" shift="22" label="L"/>
  <target id="M" x="0.548" y="0.4683" width="0.0864" height="0.129" shift="24" label="M"/>
  <target id="N" x="0.644" y="0.4683" width="0.0864" height="0.129" shift="26" label="N"/>
  <target id="O" x="0.74" y="0.4683" width="0.0864" height="0.129" shift="28" label="O"/>
  <target id="P" x="0.836" y="0.4683" width="0.0864" height="0.129" shift="30" label="P"/>
  <target id="Q" x="0.164" y="0.6117" width="0.0864" height="0.129" shift="32" label="Q"/>
  <target id="R" x="0.26" y="0.6117" width="0.0864" height="0.129" shift="34" label="R"/>
  <target id="S" x="0.356" y="0.6117" width="0.0864" height="0.129" shift="36" label="S"/>
  <target id="T" x="0.452" y="0.6117" width="0.0864" height="0.129" shift="38" label="T"/>
  <target id="U" x="0.548" y="0.6117" width="0.0864" height="0.129" shift="40" label="U"/>
  <target id="V" x="0.644" y="0.6117" width="0.0864" height="0.129" shift="42" label="V"/>
  <target id="W" x="0.74" y="0.6117" width="0.0864" height="0.129" shift="44" label="W"/>
  <target id="X" x="0.836" y="0.6117" width="0.0864" height="0.129" shift="46" label="X"/>
  <target id="Y" x="0.164" y="0.755" width="0.0864" height="0.129" shift="48" label="Y"/>
  <target id="Z" x="0.26" y="0.755" width="0.0864" height="0.129" shift="50" label="Z"/>
  <target id="space" x="0.356" y="0.755" width="0.0864" height="0.129" shift="52" label="Space" key="space"/>
  <target id="full-stop" x="0.452" y="0.755" width="0.0864" height="0.129" shift="54" label="."/>
  <target id="comma" x="0.548" y="0.755" width="0.0864" height="0.129" shift="56" label=","/>
  <target id="question" x="0.644" y="0.755" width="0.0864" height="0.129" shift="58" label="?"/>
  <target id="apostrophe" x="0.74" y="0.755" width="0.0864" height="0.129" shift="60" label="'"/>
  <target id="backspace" x="0.836" y="0.755" width="0.0864" height="0.129" shift="62" label="Delete" key="backspace"/>
  <filler x="0.068" y="0.1817" like="X"/>
  <filler x="0.164" y="0.1817" like="Y"/>
  <filler x="0.26" y="0.1817" like="Z"/>
  <filler x="0.356" y="0.1817" like="space"/>
  <filler x="0.452" y="0.1817" like="full-stop"/>
  <filler x="0.548" y="0.1817" like="comma"/>
  <filler x="0.644" y="0.1817" like="question"/>
  <filler x="0.74" y="0.1817" like="apostrophe"/>
  <filler x="0.836" y="0.1817" like="backspace"/>
  <filler x="0.932" y="0.1817" like="A"/>
  <filler x="0.068" y="0.325" like="backspace"/>
  <filler x="0.932" y="0.325" like="I"/>
  <filler x="0.068" y="0.4683" like="H"/>
  <filler x="0.932" y="0.4683" like="Q"/>
  <filler x="0.068" y="0.6117" like="P"/>
  <filler x="0.932" y="0.6117" like="Y"/>
  <filler x="0.068" y="0.755" like="X"/>
  <filler x="0.932" y="0.755" like="A"/>
  <filler x="0.068" y="0.8983" like="backspace"/>
  <filler x="0.164" y="0.8983" like="A"/>
  <filler x="0.26" y="0.8983" like="B"/>
  <filler x="0.356" y="0.8983" like="C"/>
  <filler x="0.452" y="0.8983" like="D"/>
  <filler x="0.548" y="0.8983" like="E"/>
  <filler x="0.644" y="0.8983" like="F"/>
  <filler x="0.74" y="0.8983" like="G"/>
  <filler x="0.836" y="0.8983" like="H"/>
  <filler x="0.932" y="0.8983" like="I"/>
</layout>
