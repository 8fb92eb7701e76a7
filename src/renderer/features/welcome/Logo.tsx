import type { ReactNode } from 'react'
import icon from '../../../../resources/icon.svg'

export const Logo = ({ size }: { size: number }): ReactNode => <img src={icon} width={size} height={size} alt="" />
