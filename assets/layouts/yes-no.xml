<layout version="2" paradigm="cvep" bit-rate="60" style="keys" background="#0b0e13"
        description="Only Yes and No, spoken at once, for someone who cannot spell.">
  <code family="gold"/>
  <target id="yes" x="0.27" y="0.62" width="0.26" height="0.46" label="Yes" phrase="Yes"/>
  <target id="no" x="0.73" y="0.62" width="0.26" height="0.46" label="No" phrase="No"/>
</layout>
