export interface GrammarFault {
  /** Why, as a clause. */
  readonly reason?: string;
  readonly suggestions?: readonly string[];
  /** The one suggestion means the same. */
  readonly isCertain?: boolean;
}

/** What can be told of a system's codes by their form. */
export interface Grammar {
  /** Such as "a UCUM unit". */
  readonly noun: string;
  /** Whether every code of the right form exists. */
  readonly isExhaustive: boolean;
  readonly ignoresCase: boolean;
  faultOf(code: string): GrammarFault | undefined;
}
