<layout version="2" paradigm="cvep" bit-rate="60" style="keys"
        description="Two switches for the person's own scanning software: Space steps on, Enter selects.">
  <code family="gold"/>
  <target id="next" x="0.06" y="0.5" width="0.1" height="0.2"
          icon="arrow-right" label="Next" switch="space"/>
  <target id="select" x="0.94" y="0.5" width="0.1" height="0.2" label="Select" switch="enter"/>
</layout>
