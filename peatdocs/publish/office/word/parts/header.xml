{% from "blocks.xml" import tab %}
<w:hdr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:p><w:pPr><w:pStyle w:val="Header"/>
{% if paper.running %}
<w:pBdr><w:bottom w:val="single" w:sz="4" w:space="4" w:color="{{ appearance.RULE|hex }}"/></w:pBdr>
<w:tabs><w:tab w:val="right" w:pos="{{ paper.text_width }}"/></w:tabs>
{% endif %}
</w:pPr>
{% if paper.running %}
{{ runs(cover.title|truncate(70, end="…")) }}{{ tab() }}{{ runs([cover.label, cover.subtitle]|select|join(": ")|truncate(60, end="…")) }}
{% endif %}
</w:p>
</w:hdr>
