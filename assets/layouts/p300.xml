<!-- The two greys differ threefold in luminance. -->
<layout version="1" paradigm="p300" bit-rate="16" flash-frames="2"
        description="A matrix of letters whose rows and columns flash. From Brunner et al. 2011.">
  <target id="A" x="0.125" y="0.185" width="0.07" height="0.115" row="1" column="1" label="A" light="#bababa" dark="#6f6f6f"/>
  <target id="B" x="0.275" y="0.185" width="0.07" height="0.115" row="1" column="2" label="B" light="#bababa" dark="#6f6f6f"/>
  <target id="C" x="0.425" y="0.185" width="0.07" height="0.115" row="1" column="3" label="C" light="#bababa" dark="#6f6f6f"/>
  <target id="D" x="0.575" y="0.185" width="0.07" height="0.115" row="1" column="4" label="D" light="#bababa" dark="#6f6f6f"/>
  <target id="E" x="0.725" y="0.185" width="0.07" height="0.115" row="1" column="5" label="E" light="#bababa" dark="#6f6f6f"/>
  <target id="F" x="0.875" y="0.185" width="0.07" height="0.115" row="1" column="6" label="F" light="#bababa" dark="#6f6f6f"/>
  <target id="G" x="0.125" y="0.33" width="0.07" height="0.115" row="2" column="1" label="G" light="#bababa" dark="#6f6f6f"/>
  <target id="H" x="0.275" y="0.33" width="0.07" height="0.115" row="2" column="2" label="H" light="#bababa" dark="#6f6f6f"/>
  <target id="I" x="0.425" y="0.33" width="0.07" height="0.115" row="2" column="3" label="I" light="#bababa" dark="#6f6f6f"/>
  <target id="J" x="0.575" y="0.33" width="0.07" height="0.115" row="2" column="4" label="J" light="#bababa" dark="#6f6f6f"/>
  <target id="K" x="0.725" y="0.33" width="0.07" height="0.115" row="2" column="5" label="K" light="#bababa" dark="#6f6f6f"/>
  <target id="L" x="0.875" y="0.33" width="0.07" height="0.115" row="2" column="6" label="L" light="#bababa" dark="#6f6f6f"/>
  <target id="M" x="0.125" y="0.475" width="0.07" height="0.115" row="3" column="1" label="M" light="#bababa" dark="#6f6f6f"/>
  <target id="N" x="0.275" y="0.475" width="0.07" height="0.115" row="3" column="2" label="N" light="#bababa" dark="#6f6f6f"/>
  <target id="O" x="0.425" y="0.475" width="0.07" height="0.115" row="3" column="3" label="O" light="#bababa" dark="#6f6f6f"/>
  <target id="P" x="0.575" y="0.475" width="0.07" height="0.115" row="3" column="4" label="P" light="#bababa" dark="#6f6f6f"/>
  <target id="Q" x="0.725" y="0.475" width="0.07" height="0.115" row="3" column="5" label="Q" light="#bababa" dark="#6f6f6f"/>
  <target id="R" x="0.875" y="0.475" width="0.07" height="0.115" row="3" column="6" label="R" light="#bababa" dark="#6f6f6f"/>
  <target id="S" x="0.125" y="0.62" width="0.07" height="0.115" row="4" column="1" label="S" light="#bababa" dark="#6f6f6f"/>
  <target id="T" x="0.275" y="0.62" width="0.07" height="0.115" row="4" column="2" label="T" light="#bababa" dark="#6f6f6f"/>
  <target id="U" x="0.425" y="0.62" width="0.07" height="0.115" row="4" column="3" label="U" light="#bababa" dark="#6f6f6f"/>
  <target id="V" x="0.575" y="0.62" width="0.07" height="0.115" row="4" column="4" label="V" light="#bababa" dark="#6f6f6f"/>
  <target id="W" x="0.725" y="0.62" width="0.07" height="0.115" row="4" column="5" label="W" light="#bababa" dark="#6f6f6f"/>
  <target id="X" x="0.875" y="0.62" width="0.07" height="0.115" row="4" column="6" label="X" light="#bababa" dark="#6f6f6f"/>
  <target id="Y" x="0.125" y="0.765" width="0.07" height="0.115" row="5" column="1" label="Y" light="#bababa" dark="#6f6f6f"/>
  <target id="Z" x="0.275" y="0.765" width="0.07" height="0.115" row="5" column="2" label="Z" light="#bababa" dark="#6f6f6f"/>
  <target id="1" x="0.425" y="0.765" width="0.07" height="0.115" row="5" column="3" label="1" light="#bababa" dark="#6f6f6f"/>
  <target id="2" x="0.575" y="0.765" width="0.07" height="0.115" row="5" column="4" label="2" light="#bababa" dark="#6f6f6f"/>
  <target id="3" x="0.725" y="0.765" width="0.07" height="0.115" row="5" column="5" label="3" light="#bababa" dark="#6f6f6f"/>
  <target id="4" x="0.875" y="0.765" width="0.07" height="0.115" row="5" column="6" label="4" light="#bababa" dark="#6f6f6f"/>
  <target id="5" x="0.125" y="0.91" width="0.07" height="0.115" row="6" column="1" label="5" light="#bababa" dark="#6f6f6f"/>
  <target id="6" x="0.275" y="0.91" width="0.07" height="0.115" row="6" column="2" label="6" light="#bababa" dark="#6f6f6f"/>
  <target id="7" x="0.425" y="0.91" width="0.07" height="0.115" row="6" column="3" label="7" light="#bababa" dark="#6f6f6f"/>
  <target id="full-stop" x="0.575" y="0.91" width="0.07" height="0.115" row="6" column="4" label="." light="#bababa" dark="#6f6f6f"/>
  <target id="space" x="0.725" y="0.91" width="0.07" height="0.115" row="6" column="5" label="Space" key="space" light="#bababa" dark="#6f6f6f"/>
  <target id="backspace" x="0.875" y="0.91" width="0.07" height="0.115" row="6" column="6" label="Delete" key="backspace" light="#bababa" dark="#6f6f6f"/>
</layout>
