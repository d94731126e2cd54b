title: Lot sizing for perishable goods
author: The ells contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", dist, ells, ells_planner, tests, benchmarks]

execute:
  execute_notebooks: "off"  # book/_ext runs them, on all cores.
  stderr_output: warn

parse:
  myst_enable_extensions: [dollarmath]

# The address comes from BOOK_REPOSITORY in the environment, and the buttons with it.
repository:
  url: ""
  branch: main

html:
  home_page_in_navbar: false

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: ells.tex

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  local_extensions:
    ells_book: book/_ext
  config:
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    copybutton_prompt_is_regexp: true
    copybutton_prompt_text: '>>> |\.\.\. |\$ '
    default_role: literal
    html_context: {default_mode: auto}
    html_css_files: [book.css, explorers.css]
    html_domain_indices: false
    html_js_files: [book.js, explorers.js]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
    html_use_index: false
    jblatex_load_imgconverter: false
    jblatex_show_tocs: false
    latex_domain_indices: false
    latex_use_xindy: false
    mathjax3_config:
      tex:
        packages: {"[-]": [noundefined]}  # An unknown macro is then an error that a test can see.
    maximum_signature_line_length: 88
    myst_dmath_double_inline: true
    myst_heading_anchors: 4
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_merge_streams: true
    nb_render_markdown_format: myst
    python_use_unqualified_type_names: true
    toc_object_entries_show_parents: hide
