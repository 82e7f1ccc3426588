// What the build takes from the rest of the project: the standard theories, the tutorial, and words of the language.

/** A text that can be opened. */
export interface Sample {
  /** Under which its changes are stored. It stays the same from one build to the next. */
  id: string;
  title: string;
  text: string;
}

export interface Theory extends Sample {
  summary: string;
}

/** What the answer to an exercise is held against. */
export interface Model {
  /** The file with the lesson's answers. */
  file: string;
  /** The part of it that answers this exercise. */
  excerpt: string;
  /** The predicates, sets and automata to define. Each must be equivalent to the model's. */
  definitions: string[];
  /** If there are none, the claims to state. Each must get the verdict of the model's. */
  claims: string[];
}

/** Its text is what the student starts from. */
export interface Exercise extends Sample {
  /** The letter that it has in its lesson. */
  letter: string;
  /** The task. */
  html: string;
  /** Null if the tutorial answers it in words. */
  model: Model | null;
}

export interface Lesson {
  id: string;
  title: string;
  /** Without the exercises. A button with `data-sample` has the id of the text that it opens. */
  html: string;
  samples: Sample[];
  exercises: Exercise[];
  /** The lesson's part of the tutorial's answers. */
  answersHtml: string;
}

export interface Library {
  theories: Theory[];
  lessons: Lesson[];
  /** The files of the lessons, which a text may include. */
  files: Record<string, string>;
  keywords: string[];
  /** For each command such as `\forall`, its symbol. */
  symbols: Record<string, string>;
}
