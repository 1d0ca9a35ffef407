<tagger name="eng">
  <tagset>
    <def-label name="NOUN"><tags-item tags="n.*"/></def-label>
    <def-label name="ADJ"><tags-item tags="adj"/></def-label>
    <def-label name="VERB"><tags-item tags="vblex.*"/></def-label>
  </tagset>
  <forbid>
    <label-sequence><label-item label="ADJ"/><label-item label="VERB"/></label-sequence>
  </forbid>
</tagger>
