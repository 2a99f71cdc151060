<layout version="1" paradigm="cvep" bit-rate="60"
        description="Four targets to steer by, in black and white. From Kapeller et al. 2014.">
  <code>100000111000010010001101100101101011101111001100010101001111110</code>
  <target id="forward" x="0.5" y="0.12" width="4.2cm" height="2.4cm" shift="0"
          icon="arrow-up" label="Forward" action="forward"/>
  <target id="right" x="0.9" y="0.5" width="4.2cm" height="2.4cm" shift="15"
          icon="arrow-right" label="Right" action="right"/>
  <target id="backward" x="0.5" y="0.88" width="4.2cm" height="2.4cm" shift="30"
          icon="arrow-down" label="Back" action="backward"/>
  <target id="left" x="0.1" y="0.5" width="4.2cm" height="2.4cm" shift="45"
          icon="arrow-left" label="Left" action="left"/>
</layout>
