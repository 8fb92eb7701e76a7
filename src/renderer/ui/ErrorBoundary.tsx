import { Component, type ReactNode } from 'react'
import { Failure } from './Empty.tsx'

/** Keeps a view that throws from taking the window with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {}

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error }
  }

  override render(): ReactNode {
    const { error } = this.state
    return error ? <Failure error={error} onRetry={() => this.setState({ error: undefined })} /> : this.props.children
  }
}
