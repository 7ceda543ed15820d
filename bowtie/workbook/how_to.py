"""The first sheet of a study workbook."""

TITLE = "How to use this workbook"
PARAGRAPHS = (
    "This workbook is a whole bow-tie study. Edit it, save it, and give it to any bowtie command.",
    "# Five steps",
    "1. On Study, name the hazard and the top event.",
    "2. On Barriers, list every barrier once, with a short ID.",
    "3. On Threats and Consequences, list those, and pick their barriers from the drop-downs.",
    "4. Give each threat and barrier one value, and each consequence a severity. On Limits, say "
    "how often each severity may happen. You can check and draw the study before it has numbers.",
    "5. Save, and run:  bowtie check study.xlsx  and then  bowtie assess study.xlsx --out results",
    "# Values",
    "A number has three columns. Fill in the peak alone if you are sure of it, or lower, peak and "
    "upper if not. 0.05, 5% and 5E-2 are all the same. Frequencies are per year.",
    'A rating runs from 1 to 5, and 5 is always the worst. If unsure, type a range: "2 to 4". One '
    "agreed rating goes on the item's own row; one from each expert goes on Ratings.",
    "Select a cell to see what its column means.",
    "# The tabs",
    "Blue: the bow-tie. Green: experts, ratings, limits and scales. Orange: structural problems "
    "that compute a value. Grey: settings for Delphi rounds and barrier reviews. Leave empty "
    "whatever you do not need.",
    "# Make it your own",
    "Add, sort and move rows and columns, use formulas, and add columns and sheets for your notes. "
    "For more barriers on a line, add a column with the next number, such as Barrier 7.",
    "Keep the headings and the names of the tabs. Hidden rows still count. If you change an ID, "
    "change it wherever it is used; bowtie check names each cell that you missed.",
)
