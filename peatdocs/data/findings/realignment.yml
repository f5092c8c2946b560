counted-by-title:
  title: A section that counts by its title
  meaning: >-
    A section file does not pass, and sets the band of each part of the works that its title names. A common word, such as
    "access", names a part that has it as its id.
shortfall-without-part:
  title: A shortfall that names no part
  meaning: >-
    A cut face or a section file falls short, and nothing ties it to a part of the works. It counts in the verdict, but
    the sheet of the part that it is about may show a pass.
