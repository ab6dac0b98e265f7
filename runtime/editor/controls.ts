// The editor's types are older than Preact's per-element attributes, and lack them.
import * as ui from '@motion-canvas/ui';
import type {FunctionComponent, JSX} from 'preact';

export const Button: FunctionComponent<JSX.IntrinsicElements['button']> = ui.Button;
export const Checkbox: FunctionComponent<JSX.IntrinsicElements['input']> = ui.Checkbox;
export const Input: FunctionComponent<JSX.IntrinsicElements['input']> = ui.Input;
export const Label: FunctionComponent<JSX.IntrinsicElements['label']> = ui.Label;
