<?xml version="1.0" encoding="UTF-8"?>
<modes>
{% for direction in directions %}
  <mode name="{{ direction }}" install="yes" gendebug="yes">
    <pipeline>
      <program name="lt-proc -w"><file name="{{ direction }}.automorf.bin"/></program>
      <!-- Until the language has a tagger, -1 takes the first analysis that the rules leave. -->
      <program name="cg-proc -w -1 -n"><file name="{{ direction }}.rlx.bin"/></program>
      <program name="apertium-pretransfer"/>
{% if lsx %}
      <program name="lsx-proc"><file name="{{ direction }}.autoseq.bin"/></program>
{% endif %}
      <program name="lt-proc -b"><file name="{{ direction }}.autobil.bin"/></program>
      <program name="lrx-proc -m"><file name="{{ direction }}.autolex.bin"/></program>
{% if anaphora %}
      <program name="apertium-anaphora"><file name="{{ package }}.{{ direction }}.arx"/></program>
{% endif %}
{% if transfer == "rtx" %}
      <program name="rtx-proc{{ ' -a' if anaphora else '' }}"><file name="{{ direction }}.rtx.bin"/></program>
{% else %}
{% for program in ["apertium-transfer -b", "apertium-interchunk", "apertium-postchunk"] %}
      <program name="{{ program }}">
        <file name="{{ package }}.{{ direction }}.t{{ loop.index }}x"/>
        <file name="{{ direction }}.t{{ loop.index }}x.bin"/>
      </program>
{% endfor %}
{% endif %}
{% if lsx %}
      <program name="lsx-proc" debug-suff="revautoseq"><file name="{{ direction }}.revautoseq.bin"/></program>
{% endif %}
      <program name="lt-proc $1"><file name="{{ direction }}.autogen.bin"/></program>
      <program name="lt-proc -p"><file name="{{ direction }}.autopgen.bin"/></program>
    </pipeline>
  </mode>
{% if not loop.last %}

{% endif %}
{% endfor %}
</modes>
