<layout version="1" paradigm="cvep" bit-rate="60" study="bin-2011" reference="A"
        description="16 targets ringed by 20 that only flicker. From Bin et al. 2011.">
  <code>100000111000010010001101100101101011101111001100010101001111110</code>
  <target id="0" x="0.26" y="0.325" width="0.144" height="0.129" shift="0" label="0"/>
  <target id="1" x="0.42" y="0.325" width="0.144" height="0.129" shift="4" label="1"/>
  <target id="2" x="0.58" y="0.325" width="0.144" height="0.129" shift="8" label="2"/>
  <target id="3" x="0.74" y="0.325" width="0.144" height="0.129" shift="12" label="3"/>
  <target id="4" x="0.26" y="0.4683" width="0.144" height="0.129" shift="16" label="4"/>
  <target id="5" x="0.42" y="0.4683" width="0.144" height="0.129" shift="20" label="5"/>
  <target id="6" x="0.58" y="0.4683" width="0.144" height="0.129" shift="24" label="6"/>
  <target id="7" x="0.74" y="0.4683" width="0.144" height="0.129" shift="28" label="7"/>
  <target id="8" x="0.26" y="0.6117" width="0.144" height="0.129" shift="32" label="8"/>
  <target id="9" x="0.42" y="0.6117" width="0.144" height="0.129" shift="36" label="9"/>
  <target id="A" x="0.58" y="0.6117" width="0.144" height="0.129" shift="40" label="A"/>
  <target id="B" x="0.74" y="0.6117" width="0.144" height="0.129" shift="44" label="B"/>
  <target id="C" x="0.26" y="0.755" width="0.144" height="0.129" shift="48" label="C"/>
  <target id="D" x="0.42" y="0.755" width="0.144" height="0.129" shift="52" label="D"/>
  <target id="E" x="0.58" y="0.755" width="0.144" height="0.129" shift="56" label="E"/>
  <target id="F" x="0.74" y="0.755" width="0.144" height="0.129" shift="60" label="F"/>
  <filler x="0.1" y="0.1817" like="B"/>
  <filler x="0.26" y="0.1817" like="C"/>
  <filler x="0.42" y="0.1817" like="D"/>
  <filler x="0.58" y="0.1817" like="E"/>
  <filler x="0.74" y="0.1817" like="F"/>
  <filler x="0.9" y="0.1817" like="0"/>
  <filler x="0.1" y="0.325" like="F"/>
  <filler x="0.9" y="0.325" like="4"/>
  <filler x="0.1" y="0.4683" like="3"/>
  <filler x="0.9" y="0.4683" like="8"/>
  <filler x="0.1" y="0.6117" like="7"/>
  <filler x="0.9" y="0.6117" like="C"/>
  <filler x="0.1" y="0.755" like="B"/>
  <filler x="0.9" y="0.755" like="0"/>
  <filler x="0.1" y="0.8983" like="F"/>
  <filler x="0.26" y="0.8983" like="0"/>
  <filler x="0.42" y="0.8983" like="1"/>
  <filler x="0.58" y="0.8983" like="2"/>
  <filler x="0.74" y="0.8983" like="3"/>
  <filler x="0.9" y="0.8983" like="4"/>
</layout>
