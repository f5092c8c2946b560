<w:fonts xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
<w:font w:name="{{ appearance.FONT_FAMILY }}">
  <w:altName w:val="Calibri"/><w:family w:val="swiss"/><w:pitch w:val="variable"/>
  {% for face in faces %}
  <w:embed{{ face }} r:id="{{ face }}" w:fontKey="{{ '{' ~ font_key ~ '}' }}"/>
  {% endfor %}
</w:font>
</w:fonts>
